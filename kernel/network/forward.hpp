// A network's output, a lane at a time.
#pragma once

#include "../scoring/lanes.hpp"

namespace WIDE {

// Add each input, times its row of weights, to each unit's sum.
template <int kUnits>
void accumulate(Lanes* sums, const float* weights, const Lanes* inputs, int count) {
  constexpr int kAtOnce = 8;  // units whose sums stay in registers
  for (int first = 0; first < kUnits; first += kAtOnce) {
    Lanes totals[kAtOnce];
    for (int unit = 0; unit < kAtOnce; ++unit) {
      totals[unit] = sums[first + unit];
    }
    for (int input = 0; input < count; ++input) {
      for (int unit = 0; unit < kAtOnce; ++unit) {
        totals[unit] += inputs[input] * weights[input * kUnits + first + unit];
      }
    }
    for (int unit = 0; unit < kAtOnce; ++unit) {
      sums[first + unit] = totals[unit];
    }
  }
}

// `shared` holds what is the same in every lane; `features` are the `count` inputs that differ.
inline Lanes output(const Network& network, const Network::Sums& shared, const Lanes* features,
                    int count) {
  Lanes first[Network::kFirst];
  for (int unit = 0; unit < Network::kFirst; ++unit) {
    first[unit] = all(shared[unit]);
  }
  accumulate<Network::kFirst>(first, network.feature_weights(), features, count);
  for (Lanes& unit : first) {
    unit = most(unit, 0);
  }

  Lanes second[Network::kSecond];
  for (int unit = 0; unit < Network::kSecond; ++unit) {
    second[unit] = all(network.second_biases()[unit]);
  }
  accumulate<Network::kSecond>(second, network.second_weights(), first, Network::kFirst);

  Lanes sum = all(network.output_bias());
  for (int unit = 0; unit < Network::kSecond; ++unit) {
    sum += most(second[unit], 0) * network.output_weights()[unit];
  }
  return sum;
}

}  // namespace WIDE
