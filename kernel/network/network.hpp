// The weights of a small network: two rectified layers and one output.
#pragma once

#include <stdexcept>

#include "../features/names.hpp"
#include "../model/geometry.hpp"

namespace palletizer {

// Its inputs are the context, and then a move's or a stack's features.
class Network {
 public:
  static constexpr int kFirst = 48;   // units in the first hidden layer
  static constexpr int kSecond = 16;  // and in the second
  using Sums = std::array<float, kFirst>;

  // Each layer in turn: a row of weights for each input, then a row of biases.
  Network(const vector<float>& weights, int features)
      : weights_(weights), inputs_(kContext + features) {
    const size_t size = (inputs_ + 1) * kFirst + (kFirst + 1) * kSecond + (kSecond + 1);
    if (weights.size() != size) {
      throw std::invalid_argument("the weights do not fit the network");
    }
  }

  const float* feature_weights() const { return row(kContext); }
  const float* second_weights() const { return row(inputs_ + 1); }
  const float* second_biases() const { return second_weights() + kFirst * kSecond; }
  const float* output_weights() const { return second_biases() + kSecond; }
  float output_bias() const { return output_weights()[kSecond]; }

  // The first layer, with its biases and the context added in.
  Sums sums_for(const Features<Context>& context) const {
    Sums biases;
    std::copy_n(row(inputs_), kFirst, biases.begin());
    return added(biases, context.values.data(), row(0), kContext);
  }

  // The same, with a stack's features too.
  Sums sums_for(const Features<Context>& context, const Features<StackFeature>& stack) const {
    return added(sums_for(context), stack.values.data(), feature_weights(), kStackFeatures);
  }

 private:
  const float* row(int input) const { return &weights_[input * kFirst]; }

  static Sums added(Sums sums, const float* inputs, const float* weights, int count) {
    for (int input = 0; input < count; ++input) {
      for (int unit = 0; unit < kFirst; ++unit) {
        sums[unit] += weights[input * kFirst + unit] * inputs[input];
      }
    }
    return sums;
  }

  vector<float> weights_;
  int inputs_;
};

struct Networks {
  Networks(const vector<float>& fitness_weights, const vector<float>& value_weights)
      : fitness(fitness_weights, kMoveFeatures), value(value_weights, kStackFeatures) {}

  Network fitness;  // how good a move is
  Network value;    // the share of the prize that a stack will win
};

}  // namespace palletizer
