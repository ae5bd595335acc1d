"use strict";

// element makes a node whose children are nodes or plain text.
function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.filter((child) => child !== null));
  return node;
}

function svgText(text, className) {
  const span = document.createElementNS("http://www.w3.org/2000/svg", "tspan");
  span.textContent = text;
  span.setAttribute("class", className);
  return span;
}

// A Viewer steps through the frames of a run on a drawn net.
class Viewer {
  constructor(drawing) {
    this.net = element("div", { className: "net" });
    if (drawing.svg) {
      const svg = new DOMParser().parseFromString(drawing.svg, "image/svg+xml").documentElement;
      // A wide net shrinks only as far as it can still be read.
      svg.style.minWidth = 0.7 * svg.getAttribute("width") + "px";
      this.net.append(svg);
    } else {
      this.net.append(element("p", { className: "faint" }, "No picture: " + drawing.problem));
    }
    this.back = element("button", { className: "back", onclick: () => this.show(this.at - 1) }, "← Back");
    this.next = element("button", { className: "next", onclick: () => this.show(this.at + 1) }, "Next →");
    this.position = element("span", { className: "position faint", ariaLive: "polite" });
    this.marking = element("p", { className: "marking" });
    this.histories = element("ul", { className: "histories", ariaLabel: "Histories of the tokens" });
    this.note = element("p", { className: "faint" });
    this.steps = element("ol", { className: "steps" });
    this.root = element("div", { className: "viewer", tabIndex: 0, role: "group", ariaLabel: "Run; the arrow keys step through it" },
      element("div", {}, this.net, element("div", { className: "row" }, this.back, this.next, this.position), this.marking, this.histories),
      element("div", {}, this.note, this.steps));
    this.root.onkeydown = (event) => {
      const to = { ArrowLeft: this.at - 1, ArrowRight: this.at + 1, Home: 0, End: Infinity }[event.key];
      if (to !== undefined && !event.altKey && !event.metaKey) {
        event.preventDefault();
        this.show(to);
      }
    };
    this.onshow = () => {};
  }

  load(run, at) {
    this.run = run;
    this.note.textContent = describeRun(run);
    this.steps.replaceChildren(...run.frames.map((frame, i) => element("li", {},
      element("button", { tabIndex: -1, onclick: () => this.show(i) },
        i === 0 ? "Start" : `${i}. ${frame.step}`,
        i === 0 ? null : element("small", {}, frame.text),
        ...(frame.takes ?? []).map((history) => element("small", {}, "takes " + history)),
        i === 0 || !run.needed ? null : element("small", {}, describeCauses(run, i - 1))))));
    this.show(at);
  }

  show(at) {
    const run = this.run, last = run.frames.length - 1;
    this.at = at = Math.max(0, Math.min(at, last));
    const frame = run.frames[at];
    // A button that is disabled would swallow the keys.
    if (document.activeElement === (at === 0 ? this.back : at === last ? this.next : null)) this.root.focus();
    this.back.disabled = at === 0;
    this.next.disabled = at === last;
    this.position.replaceChildren(at === 0 ? "At the start" : `Step ${at} of ${last}: ${frame.step}`);
    if (frame.broken) this.position.append(", breaks ", element("span", { className: "broken" }, frame.broken.join(", ")));
    this.marking.textContent = frame.marking;
    this.histories.replaceChildren(...(frame.history ?? []).map((history) => element("li", {}, history)));
    this.paint(frame);
    this.steps.querySelectorAll("button").forEach((button, i) => {
      button.ariaCurrent = i === at ? "step" : null;
      button.classList.toggle("cause", Boolean(run.causes?.[at - 1]?.includes(i - 1)));
      button.classList.toggle("concurrent", run.needed?.[i - 1] === false);
      if (i === at) this.steps.scrollTop = button.offsetTop - this.steps.clientHeight / 2;
    });
    this.onshow();
  }

  paint(frame) {
    for (const place of this.net.querySelectorAll("[data-place]")) {
      const held = frame.places[place.dataset.place] ?? {};
      place.classList.toggle("changed", Boolean(held.changed));
      place.querySelector(".inside").textContent = held.inside ?? "";
      place.querySelector(".holding").replaceChildren(...(held.parts ?? []).flatMap((part, i) =>
        [i > 0 ? ", " : "", svgText(part.text, part.made ? "made" : part.moved ? "moved" : "")]));
    }
    this.eachTransition((group, index) => group.classList.toggle("fired", Boolean(frame.transitions?.includes(index))));
  }

  eachTransition(visit) {
    for (const group of this.net.querySelectorAll("[data-transition]")) visit(group, Number(group.dataset.transition));
  }
}

function describeRun(run) {
  const steps = run.frames.length - 1, notes = [];
  if (run.needed?.length) {
    notes.push(`${run.ofLastStep ? "The last step" : "The outcome"} rests on ${run.needed.filter(Boolean).length} of ${steps} steps.`);
  }
  if (run.loop === steps && !run.omitted) notes.push("The run stays in its last state for ever.");
  else if (Number.isInteger(run.loop)) notes.push(`The steps from ${run.loop + 1} on repeat for ever.`);
  if (run.omitted) notes.push(`${run.omitted} more steps are left out; --json has them all.`);
  return notes.join(" ");
}

function describeCauses(run, step) {
  if (!run.needed[step]) return "only concurrent";
  return run.causes[step].length ? "caused by " + run.causes[step].map((cause) => cause + 1).join(", ") : "needs no earlier step";
}
