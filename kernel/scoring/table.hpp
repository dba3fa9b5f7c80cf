// Rows, kept in blocks that have a `Lanes` for each column. Lanes past the last row hold anything.
#pragma once

#include "lanes.hpp"

namespace WIDE {

template <class Block>
class Table {
 public:
  unsigned rows = 0;

  unsigned blocks() const { return (rows + kLanes - 1) / kLanes; }
  int size(unsigned block) const { return min<int>(kLanes, rows - block * kLanes); }
  Mask live(unsigned block) const { return (1u << size(block)) - 1; }

  Block& operator[](unsigned block) { return blocks_[block]; }
  const Block& operator[](unsigned block) const { return blocks_[block]; }

  // A row's block, and its lane in that. There must be room for it.
  std::pair<Block&, int> row(unsigned index) { return {blocks_[index / kLanes], index % kLanes}; }

  std::pair<Block&, int> add() {
    make_room(1);
    return row(rows++);
  }

  void make_room(unsigned more) {
    if (rows + more > room_) {
      room_ = 2 * (rows + more);
      blocks_.resize(room_ / kLanes + 1);
    }
  }

 private:
  vector<Block> blocks_;
  unsigned room_ = 0;
};

}  // namespace WIDE
