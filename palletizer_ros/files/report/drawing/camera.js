// A parallel view from above, which fits a space into a picture however it is turned.

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const clamp = (value, low, high) => Math.min(high, Math.max(low, value));

class Camera {
  constructor() {
    this.reset();
  }

  reset() {
    this.yaw = 0.6; // rad; at 0 the viewer looks along y
    this.pitch = 0.45; // rad above the level
    this.zoom = 1;
    this.shift = [0, 0]; // px
  }

  turn(yaw, pitch) {
    this.yaw += yaw;
    this.pitch = clamp(this.pitch + pitch, 0.02, Math.PI / 2);
  }

  // What is under the point, in px, stays there.
  zoomAt(point, factor) {
    const zoom = clamp(this.zoom * factor, 1, 20);
    const kept = (at, n) => this.shift[n] + (at - this.origin[n]) * (1 - zoom / this.zoom);
    this.shift = zoom === 1 ? [0, 0] : point.map(kept);
    this.zoom = zoom;
  }

  // The space is in mm, and the picture and its margin in px.
  aim({ low, high }, [width, height], margin) {
    const [sinYaw, cosYaw] = [Math.sin(this.yaw), Math.cos(this.yaw)];
    const [sinPitch, cosPitch] = [Math.sin(this.pitch), Math.cos(this.pitch)];
    this.eye = [cosPitch * sinYaw, -cosPitch * cosYaw, sinPitch];
    this.right = [cosYaw, sinYaw, 0];
    this.up = [-sinPitch * sinYaw, sinPitch * cosYaw, cosPitch];
    this.centre = low.map((start, axis) => (start + high[axis]) / 2);

    const across = Math.hypot(high[0] - low[0], high[1] - low[1]);
    const tall = (high[2] - low[2]) * cosPitch + across * sinPitch;
    const fit = Math.min((width - 2 * margin) / across, (height - 2 * margin) / tall);
    this.scale = this.zoom * fit;
    this.origin = [width / 2 + this.shift[0], height / 2 + this.shift[1]];
  }

  project(point) {
    const from = point.map((value, axis) => value - this.centre[axis]);
    return [
      this.origin[0] + this.scale * dot(from, this.right),
      this.origin[1] - this.scale * dot(from, this.up),
    ];
  }

  // Whether the line of sight through a point of the picture meets a cuboid.
  sees([x, y], { low, high }) {
    const [across, up] = [(x - this.origin[0]) / this.scale, (this.origin[1] - y) / this.scale];
    let [enters, leaves] = [-Infinity, Infinity];
    for (const axis of [0, 1, 2]) {
      const start = this.centre[axis] + across * this.right[axis] + up * this.up[axis];
      const ends = [low, high].map((corner) => (corner[axis] - start) / this.eye[axis]);
      enters = Math.max(enters, Math.min(...ends));
      leaves = Math.min(leaves, Math.max(...ends));
    }
    return enters < leaves;
  }
}
