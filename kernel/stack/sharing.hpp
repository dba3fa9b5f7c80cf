// How a box's load is shared among the tops that it stands on.
#pragma once

#include "body.hpp"

namespace palletizer {

// One load, on one box's contacts. Each method fills `shares` and says whether the box stands.
class Sharing {
 public:
  // The contacts lie at height `z`.
  Sharing(const Load& total, int z, const Gravity& gravity)
      : total_(total),
        gravity_(gravity),
        deck_x_(total.x / total.force),
        deck_y_(total.y / total.force),
        x_(deck_x_ - gravity.lean_x * z),
        y_(deck_y_ - gravity.lean_y * z) {}

  bool over_all(const Contact* contacts, int count, Load* shares) const {
    if (count > 1) {
      return over_springs(contacts, count, shares);
    }
    if (count == 0) {
      return false;
    }
    shares[0] = total_;
    const Contact& only = contacts[0];
    return only.x[0] <= x_ && x_ <= only.x[1] && only.y[0] <= y_ && y_ <= only.y[1];
  }

  // A box that bridges others steadies them most by bearing on this uphill `part` of each.
  bool over_uphill(double part, const Contact* contacts, int count, Load* shares) const {
    thread_local vector<Contact> parts;
    parts.assign(contacts, contacts + count);
    const bool on_x = along_x(gravity_.way());
    const bool forwards = !backwards(gravity_.way());
    bool reaches_the_load = false;
    for (Contact& contact : parts) {
      std::array<double, 2>& edges = on_x ? contact.x : contact.y;
      double& downhill = edges[forwards];
      const double uphill = edges[!forwards];
      downhill = uphill + part * (downhill - uphill);
      reaches_the_load |= (downhill > (on_x ? x_ : y_)) == forwards;
    }
    return reaches_the_load && over_all(parts.data(), count, shares);
  }

 private:
  static constexpr int kMostRounds = 10;

  // Pressure over the contacts, about the load's line.
  struct Plane {
    double level = 1;
    double x_slope = 0;
    double y_slope = 0;
  };

  // The area of the corners that bear, and its first and second moments.
  struct Stiffness {
    double area = 0, x = 0, y = 0, xx = 0, xy = 0, yy = 0;

    void add(double corner_area, double at_x, double at_y) {
      area += corner_area;
      x += corner_area * at_x;
      y += corner_area * at_y;
      xx += corner_area * at_x * at_x;
      xy += corner_area * at_x * at_y;
      yy += corner_area * at_y * at_y;
    }

    // The pressure that gives this force and no moment. False if the corners lie in a line.
    bool solve(double force, Plane& plane) const {
      const double level = xx * yy - xy * xy;
      const double x_slope = xy * y - x * yy;
      const double y_slope = x * xy - xx * y;
      const double determinant = area * level + x * x_slope + y * y_slope;
      if (determinant <= 1e-9 * area * xx * yy) {
        return false;
      }
      const double scale = force / determinant;
      plane = {scale * level, scale * x_slope, scale * y_slope};
      return true;
    }
  };

  // As springs at the contacts' corners would share it: the pressure is a plane, cut off where it
  // would pull. The corners that bear are found by repeating until they stay the same.
  bool over_springs(const Contact* contacts, int count, Load* shares) const {
    Plane plane;
    for (int round = 0; round < kMostRounds; ++round) {
      Stiffness stiffness;
      Load sum;
      for (int k = 0; k < count; ++k) {
        const Load borne = press(contacts[k], plane, stiffness);
        sum.force += borne.force;
        sum.x += borne.x;
        sum.y += borne.y;
        shares[k] = {borne.force, borne.x + borne.force * deck_x_, borne.y + borne.force * deck_y_};
      }
      const double error = std::abs(sum.force - total_.force) + std::abs(sum.x) + std::abs(sum.y);
      if (error < 1e-9 * total_.force) {
        return true;
      }
      if (!stiffness.solve(total_.force, plane)) {
        return false;
      }
    }
    return false;
  }

  // What one contact bears under this pressure, with its moments about the load's line.
  Load press(const Contact& contact, const Plane& plane, Stiffness& stiffness) const {
    Load borne;
    for (int corner = 0; corner < 4; ++corner) {
      const double x = contact.x[corner % 2] - x_;
      const double y = contact.y[corner / 2] - y_;
      const double pressure = plane.level + plane.x_slope * x + plane.y_slope * y;
      const double area = pressure > 0 ? contact.area : 0;
      const double force = area * pressure;
      stiffness.add(area, x, y);
      borne.force += force;
      borne.x += force * x;
      borne.y += force * y;
    }
    return borne;
  }

  Load total_;
  Gravity gravity_;
  double deck_x_, deck_y_;  // where the load's line meets the deck's plane
  double x_, y_;            // and where it meets the contacts'
};

}  // namespace palletizer
