// What a rule is. Each file beside this one holds a struct with these four members:
//
//   struct Example {
//     static constexpr auto kName = "example";  // begins its refusal; the name of its setting
//     static constexpr auto kWords = "wherever it has room, it would be over {example} mm";
//     explicit Example(const Settings& settings);
//     bool allows(Attempt& attempt) const;
//   };
//
// Python fills the braces in `kWords` from the settings, as `str.format` does. The words may take
// it for granted that some place passed every earlier rule in `rulebook.hpp`.
#pragma once

#include <optional>

#include "../stack/stack.hpp"

namespace palletizer {

// A move under trial. What several rules need is worked out once, when the first asks.
class Attempt {
 public:
  Attempt(Stack& stack, const Move& move, const Item& item)
      : move(move), item(item), stack_(stack) {}

  const Move& move;
  const Item& item;

  const Stack& stack() const { return stack_; }
  const Problem& problem() const { return stack_.problem(); }

  const vector<Support>& supports() {
    if (!supports_) {
      supports_ = &stack_.supports(move);
    }
    return *supports_;
  }

  Collapse collapse() {
    if (!collapse_) {
      collapse_ = stack_.try_out(move, item, supports());
    }
    return *collapse_;
  }

 private:
  Stack& stack_;
  const vector<Support>* supports_ = nullptr;
  std::optional<Collapse> collapse_;
};

}  // namespace palletizer
