// The Python face of the kernel; planning/_kernel.pyi types and documents it.
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <variant>

#include "blocks/block_packing.hpp"
#include "search/building.hpp"
#include "search/futures.hpp"
#include "search/playing.hpp"
#include "search/sequences.hpp"
#include "shaking/shake.hpp"

namespace palletizer {
namespace {

namespace py = pybind11;
using namespace py::literals;
using Unlocked = py::call_guard<py::gil_scoped_release>;

// Python has None where no rule is broken.
struct BrokenRule {
  Refusal refusal;
};

std::optional<BrokenRule> broken(Refusal refusal) {
  return refusal == Refusal::none ? std::nullopt : std::optional(BrokenRule{refusal});
}

void bind_features(py::module_& module) {
  py::dict names;
#define PALLETIZER_MEANING(name, meaning) names[#name] = meaning;
  PALLETIZER_CONTEXT(PALLETIZER_MEANING)
  module.attr("CONTEXT") = std::exchange(names, py::dict());
  PALLETIZER_MOVE_FEATURES(PALLETIZER_MEANING)
  module.attr("MOVE_FEATURES") = std::exchange(names, py::dict());
  PALLETIZER_STACK_FEATURES(PALLETIZER_MEANING)
  module.attr("STACK_FEATURES") = names;
#undef PALLETIZER_MEANING

  module.attr("HIDDEN") = py::make_tuple(Network::kFirst, Network::kSecond);
  module.attr("CHOICES") = kChoices;
  module.attr("MEMORY") = kMemory;
  module.attr("FIRST_BOXES") = kFirstBoxes;
  py::class_<Networks, std::shared_ptr<Networks>>(module, "Networks")
      .def(py::init<const vector<float>&, const vector<float>&>());
}

void bind_item(py::module_& module) {
  const auto shape = [](const Item& item) {
    return std::tuple(item.length, item.width, item.height, item.sides);
  };
  const auto tiers = [](const Item& item) {
    return std::tuple(item.tiers[kStackClass], item.tiers[kStop]);
  };
  const auto traits = [shape, tiers](const Item& item) {
    const auto excess = std::tuple(item.excess[0], item.excess[1], item.excess[2]);
    const auto rest = std::make_tuple(item.weight, item.max_load, excess, tiers(item));
    return std::tuple_cat(shape(item), rest);
  };
  module.def("weighs_like", &weighs_like);
  py::class_<Item>(module, "Item")
      .def(py::init<int, int, int, int, double, double, Size, Tiers, int>())
      .def_readonly("kind", &Item::kind)
      .def_readonly("excess", &Item::excess)
      .def_readonly("weight", &Item::weight)
      .def_readonly("max_load", &Item::max_load)
      .def_property_readonly("tiers", tiers)
      .def_property_readonly("shape", shape)
      .def_property_readonly("traits", traits)
      .def_property_readonly("strength", &Item::strength)
      .def_property_readonly("volume", &Item::volume)
      .def_property_readonly("lowest", &Item::lowest)
      .def("turned", &Item::turned);
}

void bind_move(py::module_& module) {
  const auto make = [](Size at, Size size, int slot, int kind, int turn) {
    return Move{at[0], at[1], at[2], size[0], size[1], size[2], slot, kind, turn};
  };
  const auto position = [](const Move& move) { return std::tuple(move.x, move.y, move.z); };
  const auto size = [](const Move& move) { return std::tuple(move.dx, move.dy, move.dz); };
  py::class_<Move>(module, "Move")
      .def(py::init(make), "position"_a, "size"_a, "slot"_a = 0, "kind"_a = 0, "turn"_a = 0)
      .def_property_readonly("position", position)
      .def_property_readonly("size", size)
      .def_property_readonly("top", &Move::top)
      .def_readonly("slot", &Move::slot)
      .def_readonly("kind", &Move::kind)
      .def_readonly("turn", &Move::turn)
      .def_readonly("score", &Move::score);
}

void bind_rules(py::module_& module) {
  py::class_<BrokenRule>(module, "Refusal")
      .def_property_readonly("name", [](BrokenRule rule) { return Rulebook::name(rule.refusal); })
      .def_property_readonly("words",
                             [](BrokenRule rule) { return Rulebook::words(rule.refusal); });

  const auto make = [](std::map<std::string, double> settings, vector<Move> unreachable) {
    return std::make_shared<Rulebook>(Settings(std::move(settings)), std::move(unreachable));
  };
  py::class_<Rulebook, std::shared_ptr<Rulebook>>(module, "Rulebook").def(py::init(make));
}

vector<std::array<double, 3>> totals_of(const Loads& loads) {
  vector<std::array<double, 3>> totals;
  for (size_t body = 0; body < loads.bodies().size(); ++body) {
    for (int gravity = 0; gravity < loads.cases(); ++gravity) {
      const Load& load = loads.total(body, gravity);
      totals.push_back({load.force, load.x, load.y});
    }
  }
  return totals;
}

void bind_layout(py::module_& module) {
  const auto check = [](Layout& layout, const Move& move, const Item& item) {
    return broken(layout.check(move, item));
  };
  const auto resting_height = [](const Layout& layout, int x, int y, int dx, int dy) {
    return layout.resting_height({x, y, x + dx, y + dy});
  };
  const auto loads_afresh = [](const Layout& layout, const vector<Item>& items) {
    return totals_of(layout.loads_afresh(items));
  };
  py::class_<Layout>(module, "Layout")
      .def(py::init<std::shared_ptr<Rulebook>>())
      .def("__len__", [](const Layout& layout) { return layout.boxes().size(); })
      .def_property_readonly("moves", [](const Layout& layout) { return layout.boxes(); })
      .def_property_readonly("size", [](const Layout& layout) { return layout.problem().size; })
      .def_property_readonly("volume", &Layout::volume)
      .def_property_readonly("extent", &Layout::extent)
      .def("check", check)
      .def("add", &Layout::add)
      .def("resting_height", resting_height)
      .def("grip_offset", &Layout::grip_offset)
      .def("loads", [](const Layout& layout) { return totals_of(layout.loads()); })
      .def("loads_afresh", loads_afresh);
}

void bind_paper_points(py::module_& module) {
  py::class_<PaperPoints>(module, "PaperPoints")
      .def(py::init<std::shared_ptr<Rulebook>>())
      .def_readonly("layout", &PaperPoints::layout)
      .def_property_readonly("refusal", [](const PaperPoints& at) { return broken(at.refusal); })
      .def("copy", [](const PaperPoints& points) { return points; })
      .def("add", &PaperPoints::add)
      .def("points", &PaperPoints::points)
      .def("lay_out", &lay_out, Unlocked())
      .def("try_sequences", &try_sequences, Unlocked());
}

vector<std::array<int, 5>> corners_of(const vector<Patch>& patches) {
  vector<std::array<int, 5>> corners;
  for (const Patch& patch : patches) {
    corners.push_back({patch.area.x0, patch.area.y0, patch.area.x1, patch.area.y1, patch.z});
  }
  return corners;
}

std::optional<std::pair<float, vector<float>>> explain(Packing& packing, const Move& move) {
  const std::optional<Explanation> found = packing.explain(move);
  if (!found) {
    return std::nullopt;
  }
  vector<float> inputs(found->context.values.begin(), found->context.values.end());
  inputs.insert(inputs.end(), found->features.values.begin(), found->features.values.end());
  return std::pair(found->fitness, inputs);
}

std::variant<Move, BrokenRule> fittest_move(const Packing& packing, const vector<Item>& waiting,
                                            const Sight& sight) {
  Packing& draft = packing.draft();
  draft.expect(waiting, sight);
  const vector<Move> moves = draft.fittest_moves(1);
  if (moves.empty()) {
    return BrokenRule{draft.refusal};
  }
  return moves[0];
}

template <class Ant>
std::shared_ptr<Ant> after(const Ant& ant, const Move& move) {
  const std::shared_ptr<Ant> copy = ant.fork();
  copy->apply(move);
  return copy;
}

void bind_trails(py::module_& module) {
  module.attr("BANDS") = kBands;
  py::class_<Trail>(module, "Trail")
      .def(py::init<std::array<float, kBands>, std::array<float, kTurns>, float>());
  py::class_<Trails, std::shared_ptr<Trails>>(module, "Trails")
      .def(py::init<std::unordered_map<int, Trail>, int>());
}

void bind_blocks(py::module_& module) {
  py::class_<BlockPacking, std::shared_ptr<BlockPacking>>(module, "BlockPacking")
      .def(py::init<const Rulebook&, Size, vector<Item>, vector<int>, const Trails&>())
      .def_readwrite("ceiling", &BlockPacking::ceiling)
      .def_readonly("work", &BlockPacking::work)
      .def_readonly("waiting", &BlockPacking::waiting)
      .def_readonly("height", &BlockPacking::height)
      .def_readonly("moves", &BlockPacking::moves)
      .def_property_readonly("worth", &BlockPacking::worth)
      .def("boxes", &BlockPacking::boxes)
      .def("apply", &BlockPacking::apply)
      .def("after", &after<BlockPacking>);
}

void bind_packing(py::module_& module) {
  py::class_<Sight>(module, "Sight")
      .def(py::init<int, int, int, bool, float>(), "buffer"_a, "window"_a, "breadth"_a, "closed"_a,
           "interlock"_a = 0);

  const auto records = [](const Packing& packing) {
    const auto* bytes = reinterpret_cast<const char*>(packing.records.data());
    return py::bytes(bytes, packing.records.size() * sizeof(Record));
  };
  py::class_<Packing, std::shared_ptr<Packing>>(module, "Packing")
      .def(py::init<std::shared_ptr<Rulebook>, Size, std::shared_ptr<Networks>>())
      .def_readonly("layout", &Packing::layout)
      .def_readonly("work", &Packing::work)
      .def_readwrite("ceiling", &Packing::ceiling)
      .def_readwrite("networks", &Packing::networks)
      .def_readwrite("trails", &Packing::trails)
      .def_property_readonly("worth", &Packing::worth)
      .def_property_readonly("height", [](const Packing& at) { return at.layout.extent()[2]; })
      .def_property_readonly("moves", [](const Packing& at) { return at.layout.boxes(); })
      .def_property_readonly("waiting", [](const Packing& at) { return at.queue.size(); })
      .def_property_readonly("refusal", [](const Packing& at) { return broken(at.refusal); })
      .def("spaces", [](const Packing& at) { return corners_of(at.surface.spaces); })
      .def("faces", [](const Packing& at) { return corners_of(at.surface.faces); })
      .def("copy", &Packing::fork)
      .def("apply", &Packing::apply)
      .def("after", &after<Packing>)
      .def("build", &build, Unlocked())
      .def("planned_moves", &planned_moves)
      .def("recall", [](Packing& packing, vector<Item> past) { packing.past = std::move(past); })
      .def("dare", [](Packing& packing) { packing.layout.dare(); })
      .def("receive", &Packing::receive)
      .def("expect", &Packing::expect)
      .def("fittest_moves", &Packing::fittest_moves, Unlocked())
      .def("fittest_move", &fittest_move, Unlocked())
      .def("explain", &explain)
      .def("records", records);
}

void bind_shaking(py::module_& module) {
  const auto shake_on = [](const Rulebook& rulebook, const vector<Move>& boxes,
                           const vector<Item>& items, const vector<Item>& seen, uint64_t seed,
                           int draws, int threads) {
    return shake(rulebook.problem, boxes, items, seen, seed, draws, threads);
  };
  py::class_<Upset>(module, "Upset")
      .def_readonly("shift", &Upset::shift)
      .def_readonly("box", &Upset::box);
  module.def("shake", shake_on, "rulebook"_a, "boxes"_a, "items"_a, "seen"_a, py::kw_only(),
             "seed"_a, "draws"_a, "threads"_a, Unlocked());
  module.attr("DRAWS_AT_A_TIME") = kDrawsAtATime;
  module.attr("ROCKS_OVER") = BrokenRule{kRefusedBy<SizeTolerance>};
}

void bind_search(py::module_& module) {
  py::class_<Manner>(module, "Manner")
      .def(py::init<bool, vector<Move>>(), py::kw_only(), "last"_a = false,
           "places"_a = vector<Move>());
  py::class_<Outset>(module, "Outset").def(py::init<const Packing&, Manner>());
  module.def("play_futures", &play_futures, Unlocked());
  module.def("play_greedily", &play_greedily<Packing>, Unlocked());
  module.def("play_greedily", &play_greedily<BlockPacking>, Unlocked());
  module.def("play_patiently", &play_patiently, Unlocked());
  module.def("explore", &explore, "starts"_a, "steps"_a, "seed"_a, "threads"_a, "patient"_a,
             Unlocked());
  module.def("branch", &branch<Packing>, Unlocked());
  module.def("branch", &branch<BlockPacking>, Unlocked());
  module.def("limit_lanes", [](int limit) { lane_limit = max(4, limit); });
}

}  // namespace
}  // namespace palletizer

PYBIND11_MODULE(_kernel, module) {
  palletizer::bind_features(module);
  palletizer::bind_item(module);
  palletizer::bind_move(module);
  palletizer::bind_rules(module);
  palletizer::bind_layout(module);
  palletizer::bind_paper_points(module);
  palletizer::bind_trails(module);
  palletizer::bind_packing(module);
  palletizer::bind_blocks(module);
  palletizer::bind_search(module);
  palletizer::bind_shaking(module);
}
