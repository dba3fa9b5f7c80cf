// The weights of a small network: two rectified layers and one output.
#pragma once

#include <stdexcept>

#include "problem.hpp"

namespace palletizer {

// Inputs: those that both networks share, then a move's or a stack's.
constexpr int kContext = 14, kMoveFeatures = 67, kStackFeatures = 59;

class Network {
 public:
  static constexpr int kFirst = 48, kSecond = 16;
  using Layer = std::array<float, kFirst>;

  // Each layer in turn: a row of weights for each input, then a row of biases.
  Network(const vector<float>& weights, int inputs) : weights_(weights), inputs_(inputs) {
    if (int(weights.size()) != (inputs + 1) * kFirst + (kFirst + 1) * kSecond + kSecond + 1)
      throw std::invalid_argument("the weights do not fit the network");
  }

  const float* row(int input) const { return &weights_[input * kFirst]; }
  const float* second() const { return row(inputs_ + 1); }

  Layer biases() const {
    Layer sums;
    std::copy_n(row(inputs_), kFirst, sums.begin());
    return sums;
  }

  // Add inputs `from` to `from + count` to the first layer.
  void feed(Layer& sums, const float* values, int from, int count) const {
    Layer total = sums;
    for (int i = 0; i < count; ++i)
      for (int j = 0; j < kFirst; ++j) total[j] += row(from + i)[j] * values[i];
    sums = total;
  }

 private:
  vector<float> weights_;
  int inputs_;
};

struct Networks {
  Networks(const vector<float>& fitness_weights, const vector<float>& value_weights)
      : fitness(fitness_weights, kContext + kMoveFeatures),
        value(value_weights, kContext + kStackFeatures) {}
  Network fitness, value;
};

}  // namespace palletizer
