// One move, written down for tuning. planning/tuning/records.py reads these bytes.
#pragma once

#include "../features/names.hpp"

namespace palletizer {

constexpr int kChoices = 8;          // moves on the roulette wheel
constexpr float kNotOffered = -1e9;  // the score of a place on it that has no move

struct Record {
  float pick;    // which of the choices was made
  float reward;  // what it added to the worth, as a share of the pallet
  float prize;   // the share that the boxes to come could still fill before it
  Features<Context> context;
  Features<StackFeature> stack;
  Features<MoveFeature> choices[kChoices];
  float scores[kChoices];
};

}  // namespace palletizer
