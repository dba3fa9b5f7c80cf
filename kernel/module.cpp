// The Python face of the kernel; planning/_kernel.pyi types and documents it.
#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "futures.hpp"

namespace py = pybind11;
using namespace palletizer;
using namespace py::literals;
using R = Refusal;

PYBIND11_MODULE(_kernel, m) {
  const py::call_guard<py::gil_scoped_release> unlocked;
  m.attr("CONTEXT") = kContext, m.attr("MOVE_FEATURES") = kMoveFeatures;
  m.attr("STACK_FEATURES") = kStackFeatures, m.attr("CHOICES") = kChoices;
  m.attr("HIDDEN") = py::make_tuple(Network::kFirst, Network::kSecond), m.attr("MEMORY") = kMemory;

  py::enum_<R>(m, "Refusal")
      .value("weight", R::weight).value("room", R::room).value("support", R::support)
      .value("centre_of_gravity", R::centre_of_gravity).value("overhang", R::overhang)
      .value("unreachable", R::unreachable).value("reach", R::reach).value("gripper", R::gripper)
      .value("equilibrium", R::equilibrium).value("crush", R::crush)
      .value("acceleration", R::acceleration).value("none", R::none);
  py::class_<Item>(m, "Item")
      .def(py::init<int, int, int, bool, double, double, int>())
      .def_readonly("kind", &Item::kind).def_readonly("weight", &Item::weight)
      .def_property_readonly("traits", [](const Item& i) {
        return std::tuple(i.length, i.width, i.height, i.may_tip, i.weight, i.max_load);
      })
      .def_property_readonly("shape", [](const Item& i) {
        return std::tuple(i.length, i.width, i.height, i.may_tip);
      })
      .def_property_readonly("strength", [](const Item& i) { return i.max_load / i.area(); })
      .def_property_readonly("volume", &Item::volume)
      .def_property_readonly("lowest", &Item::lowest)
      .def("turned", [](const Item& item, int turn) {
        Size size;
        return item.turned(turn, size) ? std::optional(size) : std::nullopt;
      });
  py::class_<Move>(m, "Move")
      .def(py::init([](Size at, Size s, int slot, int kind, int turn) {
             return Move{at[0], at[1], at[2], s[0], s[1], s[2], slot, kind, turn};
           }), "position"_a, "size"_a, "slot"_a = 0, "kind"_a = 0, "turn"_a = 0)
      .def_property_readonly("position", [](const Move& v) { return std::tuple(v.x, v.y, v.z); })
      .def_property_readonly("size", [](const Move& v) { return std::tuple(v.dx, v.dy, v.dz); })
      .def_readonly("slot", &Move::slot).def_readonly("kind", &Move::kind)
      .def_readonly("turn", &Move::turn).def_readonly("score", &Move::score);
  py::class_<Problem>(m, "Problem")
      .def(py::init<Size, double, double, double, double, double, double, int, int, int, int, int,
                    Size, vector<Move>>(),
           "size"_a, "max_weight"_a, "pallet_weight"_a, "min_support"_a, "max_overhang"_a,
           "cog_zone"_a, "tilt"_a, "tolerance"_a, "gap"_a, "gripper_length"_a, "gripper_width"_a,
           "reach"_a, "shoulder"_a, "unreachable"_a);
  py::class_<Layout>(m, "Layout")
      .def(py::init<const Problem&>())
      .def_property_readonly("moves", [](const Layout& l) { return l.boxes; })
      .def_readonly("volume", &Layout::volume).def_readonly("extent", &Layout::extent)
      .def_property_readonly("size", [](const Layout& l) { return l.problem().size; })
      .def("__len__", [](const Layout& l) { return l.boxes.size(); })
      .def("check", &Layout::check).def("add", &Layout::add)
      .def("resting_height", [](const Layout& l, int x, int y, int dx, int dy) {
        return l.resting_height({x, y, x + dx, y + dy});
      })
      .def("grip_offset", [](const Layout& l, const Move& move) {
        std::array<int, 2> offset{0, 0};
        l.grip(move, offset);
        return std::pair(offset[0], offset[1]);
      });
  py::class_<PaperPoints>(m, "PaperPoints")
      .def(py::init<const Problem&>())
      .def_readonly("layout", &PaperPoints::layout).def_readonly("refusal", &PaperPoints::refusal)
      .def("copy", [](const PaperPoints& p) { return p; })
      .def("add", &PaperPoints::add).def("points", &PaperPoints::points)
      .def("lay_out", &lay_out, unlocked).def("try_sequences", &try_sequences, unlocked);
  py::class_<Networks, std::shared_ptr<Networks>>(m, "Networks")
      .def(py::init<const vector<float>&, const vector<float>&>());
  py::class_<Packing, std::shared_ptr<Packing>>(m, "Packing")
      .def(py::init<const Problem&, Size, std::shared_ptr<Networks>>())
      .def_readonly("layout", &Packing::layout).def_readonly("refusal", &Packing::refusal)
      .def_readonly("work", &Packing::work).def_readwrite("ceiling", &Packing::ceiling)
      .def_property_readonly("waiting", [](const Packing& p) { return p.queue.size(); })
      .def("copy", &palletizer::fork).def("add", &Packing::add).def("apply", &Packing::apply)
      .def("expect", &Packing::expect, "queue"_a, "past"_a, "buffer"_a, "window"_a, "breadth"_a,
           "closed"_a)
      .def("best_moves", &Packing::best_moves, "count"_a, "thorough"_a = false, unlocked)
      .def("rush", &rush, unlocked)
      .def("points", [](const Packing& p) {
        vector<Size> corners;
        for (const Patch& s : p.surface.spaces) corners.push_back({s.area.x0, s.area.y0, s.z});
        return corners;
      })
      .def("record", [](const Packing& p) {
        return py::array_t<float>({int(p.record.size()) / kRecord, kRecord}, p.record.data());
      });
  py::class_<Outset>(m, "Outset").def(py::init<const Packing&>());
  m.def("limit_lanes", [](int limit) { lane_limit = max(4, limit); });
  m.def("play", &play, "starts"_a, "steps"_a, "heat"_a, "seed"_a, "recorded"_a, "threads"_a,
        unlocked);
  m.def("play_futures", &play_futures, unlocked);
  m.def("branch", &branch, unlocked);
}
