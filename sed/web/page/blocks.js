// A blocks scene in three dimensions. Drag it, or use the arrow keys, to turn it.
import { svg } from "./dom.js";

const COLOURS = {
  red: [222, 72, 66], green: [62, 168, 96], blue: [62, 116, 222], cyan: [54, 190, 208],
  magenta: [204, 78, 190], yellow: [240, 200, 56], white: [238, 240, 244], gray: [140, 147, 158],
};
const WOOD = [206, 184, 148];
const TILT = 0.52;
const [WIDTH, HEIGHT] = [640, 480];
const AXES = [["x", "width"], ["y", "depth"], ["z", "height"]];

const minus = (a, b) => a.map((each, at) => each - b[at]);
const dot = (a, b) => a.reduce((sum, each, at) => sum + each * b[at], 0);
const cross = ([a, b, c], [d, e, f]) => [b * f - c * e, c * d - a * f, a * e - b * d];

// Each face runs anticlockwise as seen from outside.
function faces({ x, y, z, width, depth, height, shape }) {
  const ring = (at) => [[x, y, at], [x + width, y, at], [x + width, y + depth, at], [x, y + depth, at]];
  const [base, top] = [ring(z), ring(z + height)];
  const next = (at) => (at + 1) % 4;
  if (shape === "pyramid") return base.map((corner, at) => [corner, base[next(at)], [x + width / 2, y + depth / 2, z + height]]);
  return [...base.map((corner, at) => [corner, base[next(at)], top[next(at)], top[at]]), top];
}

// An open box is a floor and four glass walls, so that what is inside it can be put between them.
function parts(solid) {
  if (solid.shape !== "box") return [solid];
  const { x, y, width, depth } = solid;
  const walls = [{ depth: 0 }, { y: y + depth, depth: 0 }, { width: 0 }, { x: x + width, width: 0 }];
  return [{ ...solid, height: 0 }, ...walls.map((wall) => ({ ...solid, ...wall, glass: true }))];
}

export class Stage {
  constructor() {
    this.turn = 0.42;
    this.solids = [];
    this.playing = 0;
    this.node = svg("svg", {
      viewBox: `0 0 ${WIDTH} ${HEIGHT}`, tabindex: 0, role: "img",
      "aria-label": "The blocks. The left and right arrow keys turn the scene.",
      pointermove: (event) => event.buttons && this.rotate(-event.movementX / 150),
      keydown: (event) => this.rotate({ ArrowLeft: 0.15, ArrowRight: -0.15 }[event.key] ?? 0),
    });
  }

  rotate(by) {
    this.turn += by;
    this.draw();
  }

  get floor() {
    return this.solids.find((each) => each.shape === "floor");
  }

  // How high the hand carries things.
  get ceiling() {
    const tops = this.solids.filter((each) => !each.held).map((each) => each.z + each.height);
    return Math.max(this.floor.width * 0.3, ...tops) + this.floor.width * 0.04;
  }

  async show(view, lit, steps = []) {
    const playing = ++this.playing;
    const still = matchMedia("(prefers-reduced-motion: reduce)").matches;
    Object.assign(this, { lit, grid: view.grid, names: new Map(view.items.map((i) => [i.entity, [...i.adjectives, i.noun].join(" ")])) });
    this.node.classList.toggle("moving", steps.length > 0 && !still);
    for (const step of still || !this.floor ? [] : steps) {
      const solid = this.solids.find((each) => each.entity === step.entity);
      if (!solid) continue;
      const high = Math.max(solid.z, this.ceiling);
      const [x, y, z] = step.to === "hand" ? [solid.x, solid.y, high] : step.to;
      for (const each of this.solids) each.held = each === solid;
      for (const goal of [{ z: high }, { x, y }, { z }]) await this.glide(solid, goal, playing, 1100 / Math.max(3, steps.length));
      solid.held = step.to === "hand";
    }
    if (playing !== this.playing) return;
    this.solids = view.solids.map((each) => ({ ...each }));
    for (const each of this.solids) if (each.held) each.z = this.ceiling;
    this.node.classList.remove("moving");
    this.draw();
  }

  async glide(solid, goal, playing, duration) {
    const from = { ...solid };
    if (Object.keys(goal).every((axis) => goal[axis] === from[axis])) return;
    const began = performance.now();
    for (let done = 0; done < 1 && playing === this.playing; ) {
      await new Promise(requestAnimationFrame);
      done = Math.min(1, (performance.now() - began) / duration);
      for (const axis in goal) solid[axis] = from[axis] + (goal[axis] - from[axis]) * done * done * (3 - 2 * done);
      this.draw();
    }
  }

  draw() {
    const { floor } = this;
    const [sin, cos] = [Math.sin(this.turn), Math.cos(this.turn)];
    const eye = [sin * Math.cos(TILT), -cos * Math.cos(TILT), Math.sin(TILT)];
    const [right, up] = [[cos, sin, 0], cross(eye, [cos, sin, 0])];
    const centre = [floor.x + floor.width / 2, floor.y + floor.depth / 2, 0];
    const scale = (WIDTH * 0.92) / Math.hypot(floor.width, floor.depth);
    const project = (point) => {
      const offset = minus(point, centre);
      return [WIDTH / 2 + scale * dot(offset, right), HEIGHT * 0.66 - scale * dot(offset, up)];
    };
    const line = (from, to, look = "") => {
      const [[x1, y1], [x2, y2]] = [project(from), project(to)];
      return svg("line", { x1, y1, x2, y2, class: look });
    };
    const painted = (solid) =>
      svg("g", { "data-entity": solid.entity }, svg("title", {}, this.names.get(solid.entity) ?? ""), faces(solid).map((face) => {
        const normal = cross(minus(face[1], face[0]), minus(face[2], face[1]));
        if (dot(normal, eye) <= 1e-9) return null;
        const light = 0.8 + (0.24 * dot(normal, [-0.35, -0.5, 0.8])) / Math.hypot(...normal);
        const colour = (COLOURS[solid.colour] ?? WOOD).map((each) => Math.round(each * light));
        return svg("polygon", {
          points: face.map(project).join(" "), fill: `rgb(${colour})`, "fill-opacity": solid.glass ? 0.35 : 1,
          class: this.lit.has(solid.entity) ? "lit" : "",
        });
      }));
    const rule = (count, ends) => Array.from({ length: this.grid ? Math.min(count, 100) : 0 }, (_, at) => line(...ends(at)));
    const slab = floor.width / 40;
    const bodies = this.solids.filter((each) => each !== floor);
    const held = bodies.find((each) => each.held);
    const grip = held && [held.x + held.width / 2, held.y + held.depth / 2, held.z + held.height];
    this.node.replaceChildren(...[
      painted({ ...floor, z: -slab, height: slab }),
      ...rule(floor.width, (at) => [[floor.x + at, floor.y, 0], [floor.x + at, floor.y + floor.depth, 0]]),
      ...rule(floor.depth, (at) => [[floor.x, floor.y + at, 0], [floor.x + floor.width, floor.y + at, 0]]),
      ...backToFront(bodies.flatMap(parts), eye).map(painted),
      grip && line(grip, [grip[0], grip[1], grip[2] + 2 * floor.width], "hand"),
    ].filter(Boolean));
  }
}

// One solid may hide another only if every plane that parts them has it on the eye's side.
function backToFront(solids, eye) {
  const isBehind = (one, other) => {
    const sides = AXES.map(([axis, size], at) => {
      if (one[axis] + one[size] <= other[axis] + 1e-6) return Math.sign(eye[at]);
      return other[axis] + other[size] <= one[axis] + 1e-6 ? -Math.sign(eye[at]) : 0;
    });
    return sides.includes(1) && !sides.includes(-1);
  };
  const [order, seen] = [[], new Set()];
  const visit = (solid) => {
    if (seen.has(solid)) return;
    seen.add(solid);
    solids.filter((other) => isBehind(other, solid)).forEach(visit);
    order.push(solid);
  };
  solids.forEach(visit);
  return order;
}
