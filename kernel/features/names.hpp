// Every feature that the networks see: its name, and what it measures.
//
// Each is a share, or is scaled by the typical known box and squashed to between -1 and 1, so one
// set of weights serves any size of pallet and box. Weights files fix the order: new ones go last.
#pragma once

#include <array>

// clang-format off

// What both networks know of the pallet and of the boxes so far. See `view.hpp`.
#define PALLETIZER_CONTEXT(FEATURE)                                                                \
  FEATURE(min_support, "the share of a base that must be carried")                                 \
  FEATURE(acceleration, "the sideways acceleration that the stack must stand")                     \
  FEATURE(lack_of_choice, "one over the size of the buffer")                                       \
  FEATURE(typical_side, "the typical box's side against the deck's")                               \
  FEATURE(typical_height, "the typical box's height against the ceiling")                          \
  FEATURE(typical_slenderness, "the typical box's height against its side")                        \
  FEATURE(repeats, "the share of boxes with the size of the one before")                           \
  FEATURE(ignorance, "how few boxes are known")                                                    \
  FEATURE(footprint_spread, "how widely the footprints vary")                                      \
  FEATURE(equal_heights, "the chance that two boxes are of one height")                            \
  FEATURE(free_volume, "the share of the pallet that is above the surface")                        \
  FEATURE(unevenness, "the spread of the surface's heights")                                       \
  FEATURE(demand, "offline: the volume that waits against the volume that is free")                \
  FEATURE(room_for_large, "how many spots a large box has")

// What the fitness network knows of a move. See `move_features.hpp`. The ring is a thin band round
// the box. A run is the free distance from one of its sides to a taller box or the deck's edge.
#define PALLETIZER_MOVE_FEATURES(FEATURE)                                                          \
  FEATURE(base_over_mean, "its base above the surface's mean height")                              \
  FEATURE(top_over_mean, "its top above the surface's mean height")                                \
  FEATURE(top_over_stack, "its top above the stack's highest")                                     \
  FEATURE(base_over_lowest, "its base above the lowest floor")                                     \
  FEATURE(hollow, "the volume shut in under it")                                                   \
  FEATURE(hollow_for_its_size, "the volume shut in under it, against its own")                     \
  FEATURE(ring_one_box_off, "how likely one more box is to level its top with the ring")           \
  FEATURE(plateau, "the area of the neighbours that are level with its top")                       \
  FEATURE(level_tops, "how many tops anywhere are level with its own")                             \
  FEATURE(slivers, "the area of its runs that is too narrow for most boxes")                       \
  FEATURE(least_play, "its two runs along the tighter axis")                                       \
  FEATURE(most_play, "its two runs along the freer axis")                                          \
  FEATURE(off_the_walls, "its shorter run along x and along y")                                    \
  FEATURE(row_remainder, "what rows of its like, turned either way, leave of its longer runs")     \
  FEATURE(dead_headroom, "the volume above it that is too low for most boxes")                     \
  FEATURE(headroom, "the height left above it")                                                    \
  FEATURE(headroom_filled, "how likely one more box is to fill the headroom exactly")              \
  FEATURE(floor_left, "the carrying area of its floor that it leaves")                             \
  FEATURE(ledges, "the area of its carriers that it leaves too narrow to use")                     \
  FEATURE(volume, "its volume")                                                                    \
  FEATURE(footprint, "the area of its base")                                                       \
  FEATURE(slenderness, "its height against its shorter side")                                      \
  FEATURE(weight, "its weight")                                                                    \
  FEATURE(peers, "how many boxes, waiting or likely, are of its height")                           \
  FEATURE(ring_touch, "how much of its sides has a neighbour beside it")                           \
  FEATURE(ring_off_deck, "the share of the ring that is past the deck's edge")                     \
  FEATURE(ring_flush, "the share of the ring that is level with its top")                          \
  FEATURE(ring_almost_flush, "the share of the ring that is nearly level with its top")            \
  FEATURE(ring_taller, "the share of the ring that is above its top")                              \
  FEATURE(ring_depth, "how far the ring lies below its top")                                       \
  FEATURE(ring_roughened, "how much it adds to the steps round it")                                \
  FEATURE(ring_at_base, "the share of the ring that is level with its base")                       \
  FEATURE(ring_below_base, "the share of the ring that is below its base")                         \
  FEATURE(snug_sides, "the share of its sides with next to no run")                                \
  FEATURE(row_misfit, "what rows of its like leave of its longer runs, against its own sides")     \
  FEATURE(column_misfit, "what a column of its like leaves of the headroom")                       \
  FEATURE(altitude, "the height of its base against the ceiling")                                  \
  FEATURE(support, "the share of its base that is carried")                                        \
  FEATURE(carriers_covered, "the share of its carriers' tops that it covers")                      \
  FEATURE(bridging, "0 on one box, more on several, and -1 on the deck")                           \
  FEATURE(stance, "the share of its base within the rectangle round its contacts")                 \
  FEATURE(flush_edges, "the share of its edges that are flush with its carriers'")                 \
  FEATURE(strain, "how near the loads under it are to the edges of their supports")                \
  FEATURE(crush_risk, "the share of the load to come that it or a box below could not take")       \
  FEATURE(off_centre, "how far it is from the middle of the deck")                                 \
  FEATURE(lengthwise, "how much longer it is along x than along y")                                \
  FEATURE(twins, "how many of its kind wait")                                                      \
  FEATURE(large_blocked, "the share of a large box's spots that it takes")                         \
  FEATURE(large_shut_out, "1 if it takes them all")                                                \
  FEATURE(large_seated, "the share of a large box's base that its top and plateau would carry")    \
  FEATURE(largest_blocked, "the share of the largest box's spots that it takes")                   \
  FEATURE(largest_shut_out, "1 if it takes them all")                                              \
  FEATURE(largest_seated, "the share of the largest base that its top and plateau would carry")    \
  FEATURE(room_for_largest, "how many spots the largest box has")                                  \
  FEATURE(quarter_blocked, "the share that it takes of the spots for a quarter of the deck")       \
  FEATURE(quarter_shut_out, "1 if it takes them all")                                              \
  FEATURE(quarter_seated, "the share of a quarter of the deck that its top and plateau make")      \
  FEATURE(room_for_quarter, "how many spots a box of a quarter of the deck has")                   \
  FEATURE(carries, "the share of the known boxes that its top would carry alone")                  \
  FEATURE(seat_carries, "the same for the tops that it covers")                                    \
  FEATURE(ring_one_twin_off, "the share of the ring that is its own height above or below its top")\
  FEATURE(run_so_far, "how many boxes of its size came just before it")                            \
  FEATURE(summit, "how far past the ceiling a column on it could rise before it topples")          \
  FEATURE(balanced_summit, "the same, if the column leans the safer way")                          \
  FEATURE(summit_lost, "how much lower that summit is than its carriers'")                         \
  FEATURE(steadiness, "how far it could shift before something topples")                           \
  FEATURE(uneven_seat, "the share of its contacts that lie lower than its base")                  \
  FEATURE(ties, "1 if it has a tenth of its base on each of two boxes")

// How well one box could be placed.
#define PALLETIZER_PROSPECTS(FEATURE, box, words)                                                  \
  FEATURE(box##_has_spot, "1 if " words " has a spot")                                             \
  FEATURE(box##_spots, "how many spots " words " has")                                             \
  FEATURE(box##_lowest, "the lowest spot for " words ", above the surface's mean height")          \
  FEATURE(box##_support, "the most support that " words " can get")                                \
  FEATURE(box##_strain, "the least strain under a spot for " words)                                \
  FEATURE(box##_cover, "the share of the deck that the spots for " words " cover")

// What the value network knows of a stack. See `stack_features.hpp`.
#define PALLETIZER_STACK_FEATURES(FEATURE)                                                         \
  FEATURE(usable_surface, "the share of the surface that is not slivers")                          \
  FEATURE(dead_volume, "the share of the free volume that is too low for most boxes")              \
  FEATURE(dead_area, "the share of the deck that has such headroom")                               \
  FEATURE(largest_plateau, "the largest area of level tops side by side")                          \
  FEATURE(flatness, "the share of the surface that is part of a wide plateau")                     \
  FEATURE(cliffs, "the area of the steps between neighbours")                                      \
  FEATURE(edges, "the length of those steps")                                                      \
  FEATURE(fragments, "into how many faces the surface is broken")                                  \
  FEATURE(boxes_to_go, "how many typical boxes the free volume would hold")                        \
  FEATURE(peak, "the highest top above the mean height")                                           \
  FEATURE(headroom, "the height left above the highest top")                                       \
  FEATURE(waiting_volume, "the mean volume of the boxes in sight")                                 \
  FEATURE(next_volume, "the next box's volume")                                                    \
  FEATURE(weight_allowance, "the share of the free volume that max_weight lets boxes fill")        \
  FEATURE(largest_footprint, "the largest known base against the typical one")                     \
  FEATURE(largest_on_deck, "the largest known base against the deck")                              \
  FEATURE(in_sight, "how many boxes are in sight")                                                 \
  FEATURE(next_may_tip, "1 if the next box may lie on its side")                                   \
  PALLETIZER_PROSPECTS(FEATURE, next, "the next box")                                              \
  PALLETIZER_PROSPECTS(FEATURE, small, "a small box")                                              \
  PALLETIZER_PROSPECTS(FEATURE, middling, "a middling box")                                        \
  PALLETIZER_PROSPECTS(FEATURE, large, "a large box")                                              \
  PALLETIZER_PROSPECTS(FEATURE, largest, "the largest box")                                        \
  PALLETIZER_PROSPECTS(FEATURE, quarter, "a box of a quarter of the deck")                         \
  FEATURE(reachable, "the share of the free volume that columns could fill before they topple")    \
  FEATURE(balanced, "the same, if each leans the safer way")                                       \
  FEATURE(best_carrier, "the largest share of the known boxes that one top would carry")           \
  FEATURE(carriers, "that share, summed over the tops by area")                                    \
  FEATURE(run_so_far, "how many boxes of the next one's size came just before it")

// clang-format on

namespace palletizer {

#define PALLETIZER_NAME(name, meaning) name,
enum class Context { PALLETIZER_CONTEXT(PALLETIZER_NAME) kCount };
enum class MoveFeature { PALLETIZER_MOVE_FEATURES(PALLETIZER_NAME) kCount };
enum class StackFeature { PALLETIZER_STACK_FEATURES(PALLETIZER_NAME) kCount };
#undef PALLETIZER_NAME

constexpr int kContext = int(Context::kCount);
constexpr int kMoveFeatures = int(MoveFeature::kCount);
constexpr int kStackFeatures = int(StackFeature::kCount);

// A value for each feature of one list.
template <class Name>
struct Features {
  float& operator[](Name name) { return values[int(name)]; }
  float operator[](Name name) const { return values[int(name)]; }

  std::array<float, int(Name::kCount)> values;
};

}  // namespace palletizer
