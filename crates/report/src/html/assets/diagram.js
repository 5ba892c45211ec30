// The state diagram, with the trace marked on it.

import { button, el, reveal } from "./dom.js";

export class DiagramView {
  /** @param {Element} picture */
  constructor(picture) {
    this.picture = picture;
    this.pane = el("div", "scroll diagram fit", picture);
    const zoom = button("zoom", () => this.pane.classList.toggle("fit"), "Zoom");
    this.element = el("section", "pane", el("h3", "", "State diagram", zoom), this.pane);
  }

  /**
   * @param {Trace | null} trace
   * @param {number} position
   */
  show(trace, position) {
    for (const marked of this.picture.querySelectorAll(".on-path, .here")) {
      marked.classList.remove("on-path", "here");
    }
    if (!trace) return;
    for (const { transition } of trace.steps) {
      this.picture.querySelector(`[data-transition="${transition}"]`)?.classList.add("on-path");
    }
    const reached = trace.steps.slice(0, position).findLast(({ node }) => node !== null);
    const here = this.picture.querySelector(`[data-state="${(reached ?? trace).node}"]`);
    here?.classList.add("here");
    reveal(this.pane, here);
  }
}
