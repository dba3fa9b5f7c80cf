// A small network: two rectified layers and one output.
#pragma once

#include <stdexcept>

#include "lanes.hpp"
#include "problem.hpp"

namespace palletizer {

class Network {
 public:
  static constexpr int kFirst = 48, kSecond = 16;
  using Layer = std::array<float, kFirst>;

  // Each layer in turn: a row of weights for each input, then a row of biases.
  Network(const vector<float>& weights, int inputs) : weights_(weights), inputs_(inputs) {
    if (int(weights.size()) != (inputs + 1) * kFirst + (kFirst + 1) * kSecond + kSecond + 1)
      throw std::invalid_argument("the weights do not fit the network");
  }

  Layer biases() const {
    Layer sums;
    std::copy_n(&weights_[inputs_ * kFirst], kFirst, sums.begin());
    return sums;
  }

  // Add inputs `from` to `from + count`, so that those shared by many calls are added once.
  VECTORISED void feed(Layer& sums, const float* values, int from, int count) const {
    accumulate<kFirst>(sums.data(), &weights_[from * kFirst], values, count);
  }

  VECTORISED float finish(Layer sums) const {
    const float* w = &weights_[(inputs_ + 1) * kFirst];
    for (float& sum : sums) sum = max(sum, 0.0f);
    float second[kSecond];
    std::copy_n(w + kFirst * kSecond, kSecond, second);
    accumulate<kSecond>(second, w, sums.data(), kFirst);
    w += (kFirst + 1) * kSecond;
    float output = w[kSecond];
    for (int j = 0; j < kSecond; ++j) output += max(second[j], 0.0f) * w[j];
    return output;
  }

 private:
  template <int kUnits>
  static void accumulate(float* sums, const float* w, const float* values, int count) {
    Lanes total[kUnits / 8];
    for (int j = 0; j < kUnits / 8; ++j) total[j] = at(sums + 8 * j);
    for (int i = 0; i < count; ++i, w += kUnits)
      for (int j = 0; j < kUnits / 8; ++j) total[j] += at(w + 8 * j) * values[i];
    for (int j = 0; j < kUnits / 8; ++j) reinterpret_cast<Lanes*>(sums)[j] = total[j];
  }

  vector<float> weights_;
  int inputs_;
};

}  // namespace palletizer
