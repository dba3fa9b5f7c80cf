// Whole sequences of boxes, laid out by the paper's point strategy.
#pragma once

#include "../points/paper_points.hpp"
#include "parallel.hpp"

namespace palletizer {

using Sequence = vector<std::array<int, 2>>;  // an item's index, and its orientation or `kAnyTurn`
using Outcome = std::tuple<double, Size, int>;  // the volume, the extent, and the boxes left over

// A box with no point is passed over.
inline vector<Move> lay_out(PaperPoints& points, const vector<Item>& items,
                            const Sequence& sequence) {
  vector<Move> moves;
  for (const auto& [index, turn] : sequence) {
    if (std::optional<Move> move = points.choose(items.at(index), turn)) {
      move->slot = index;
      points.add(*move, items[index]);
      moves.push_back(*move);
    }
  }
  return moves;
}

inline vector<Outcome> try_sequences(const PaperPoints& start, const vector<Item>& items,
                                     const vector<Sequence>& sequences, int threads) {
  vector<Outcome> outcomes(sequences.size());
  in_parallel(sequences.size(), threads, [&](size_t index) {
    PaperPoints points = start;
    const int left_over = sequences[index].size() - lay_out(points, items, sequences[index]).size();
    outcomes[index] = {points.layout.volume(), points.layout.extent(), left_over};
  });
  return outcomes;
}

}  // namespace palletizer
