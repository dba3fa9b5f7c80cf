// A stack, and the rules that the next box must pass.
#pragma once

#include <memory>

#include "rulebook.hpp"

namespace palletizer {

class Layout : public Stack {
 public:
  explicit Layout(std::shared_ptr<const Rulebook> rulebook)
      : Stack(rulebook->problem), rulebook_(std::move(rulebook)) {}

  template <class Rule>
  const Rule& rule() const {
    return rulebook_->rule<Rule>();
  }

  // The first rule that the move breaks.
  Refusal check(const Move& move, const Item& item) {
    Attempt attempt(*this, move, item);
    return rulebook_->first_broken(attempt);
  }

  bool can_carry(const Item& item) const { return rule<MaxWeight>().can_carry(*this, item); }

  // From the centre of the box's top to the tool's, for a move that passes.
  std::array<int, 2> grip_offset(const Move& move) const {
    const std::optional<Grip> grip = rule<Gripper>().clear_grip(*this, move);
    return grip ? grip->offset : std::array{0, 0};
  }

 private:
  std::shared_ptr<const Rulebook> rulebook_;
};

}  // namespace palletizer
