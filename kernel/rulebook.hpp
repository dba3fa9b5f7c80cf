// Every rule, in the order of checking.
#pragma once

#include <tuple>
#include <type_traits>

#include "rules/cog_zone.hpp"
#include "rules/equilibrium.hpp"
#include "rules/gripper.hpp"
#include "rules/max_acceleration.hpp"
#include "rules/max_load.hpp"
#include "rules/max_overhang.hpp"
#include "rules/max_rise.hpp"
#include "rules/max_weight.hpp"
#include "rules/min_support.hpp"
#include "rules/reach.hpp"
#include "rules/room.hpp"
#include "rules/size_tolerance.hpp"
#include "rules/tiers.hpp"
#include "rules/unreachable.hpp"

namespace palletizer {

// A rule's place in the order. The last rule that any point reaches is what blocks a box.
enum class Refusal { none = 1000 };

template <class... Rules>
class RulesInOrder {
 public:
  RulesInOrder(const Settings& settings, vector<Move> unreachable)
      : problem(settings, std::move(unreachable)), rules_(Rules(settings)...) {}

  const Problem problem;

  template <class Rule>
  const Rule& rule() const {
    return std::get<Rule>(rules_);
  }

  Refusal first_broken(Attempt& attempt) const {
    int passed = 0;
    const auto passes = [&](const auto& rule) {
      const bool allowed = rule.allows(attempt);
      passed += allowed;
      return allowed;
    };
    return (passes(rule<Rules>()) && ...) ? Refusal::none : Refusal(passed);
  }

  template <class Rule>
  static constexpr Refusal refusal_of() {
    constexpr bool kIsThatRule[] = {std::is_same_v<Rule, Rules>...};
    int place = 0;
    while (!kIsThatRule[place]) {
      ++place;
    }
    return Refusal(place);
  }

  static const char* name(Refusal refusal) { return std::array{Rules::kName...}.at(int(refusal)); }

  static const char* words(Refusal refusal) {
    return std::array{Rules::kWords...}.at(int(refusal));
  }

 private:
  std::tuple<Rules...> rules_;
};

// The cheap rules come first, and the statics last.
using Rulebook =
    RulesInOrder<MaxWeight, Room, CogZone, MinSupport, MaxOverhang, StackClass, Stop, Unreachable,
                 Reach, Gripper, MaxRise, Equilibrium, MaxLoad, MaxAcceleration, SizeTolerance>;

template <class Rule>
constexpr Refusal kRefusedBy = Rulebook::refusal_of<Rule>();

}  // namespace palletizer
