// The heap: a box for each object and an arrow for each reference.

import { shape, tint } from "./dom.js";

const CHARACTER = 7.25;
const LINE = 17;
const COLUMN_GAP = 44;
const ROW_GAP = 16;
const MOST_CHARACTERS = 36;

/**
 * @typedef {object} Box
 * @property {HeapObject} object
 * @property {{ text: string, classes: string }[]} tags The variables that refer to it.
 * @property {number} column
 * @property {number} x
 * @property {number} y
 * @property {number} width
 */

/** @param {string} value */
function references(value) {
  return value.match(/[\p{L}\p{N}_$.]+#\d+/gu) ?? [];
}

/**
 * Whether the state needs a picture: some object is not simply the value of a variable.
 * @param {State | null} state
 */
export function hasLinks(state) {
  if (!state) return false;
  const named = new Set(state.shared.map(({ value }) => value));
  return state.heap.some(
    ({ name, fields }) =>
      !named.has(name) || fields.some(({ value }) => references(value).length > 0),
  );
}

/** @param {Binding} field */
function fieldText(field) {
  const text = `${field.name}: ${field.value}`;
  return text.length > MOST_CHARACTERS ? `${text.slice(0, MOST_CHARACTERS - 1)}…` : text;
}

/** @param {Box} box */
function boxHeight(box) {
  return (box.object.fields.length + 1) * LINE + 8;
}

/**
 * What the shared variables reach runs from left to right; what only a thread holds goes just
 * before the object that it points to.
 * @param {State} state
 * @param {string[]} actors
 */
function boxesInColumns(state, actors) {
  const objects = new Map(state.heap.map((object) => [object.name, object]));
  /** @type {Map<string, Box>} */
  const boxes = new Map();
  /** @type {(object: HeapObject) => string[]} */
  const targets = (object) => object.fields.flatMap((field) => references(field.value));
  /** @type {(name: string, column: number) => void} */
  const place = (name, column) => {
    const object = objects.get(name);
    if (!object || boxes.has(name)) return;
    boxes.set(name, { object, tags: [], column, x: 0, y: 0, width: 0 });
    for (const target of targets(object)) place(target, column + 1);
  };
  for (const name of state.shared.flatMap((it) => references(it.value))) place(name, 0);
  for (const object of state.heap) {
    const next = targets(object)
      .map((name) => boxes.get(name))
      .find(Boolean);
    place(object.name, Math.max(0, (next?.column ?? 0) - 1));
  }

  /** @type {(variable: Binding, prefix: string, classes: string) => void} */
  const tag = (variable, prefix, classes) => {
    for (const name of new Set(references(variable.value))) {
      boxes.get(name)?.tags.push({ text: `${prefix}${variable.name}`, classes });
    }
  };
  for (const variable of state.shared) tag(variable, "", "");
  for (const thread of state.threads) {
    const locals = thread.locals.filter((local) => local.name !== "this");
    for (const local of locals) tag(local, `${thread.name}: `, tint(actors, thread.name));
  }
  return boxes;
}

/**
 * Sets the boxes' places, and returns the picture's width and height.
 * @param {Box[]} boxes
 */
function arrange(boxes) {
  /** @type {Box[][]} */
  const columns = [];
  for (const box of boxes) columns[box.column] = [...(columns[box.column] ?? []), box];
  let x = 4;
  for (const column of columns.filter(Boolean)) {
    const texts = column.flatMap((box) => [
      box.object.name,
      ...box.object.fields.map(fieldText),
      ...box.tags.map((tag) => `↓ ${tag.text}`),
    ]);
    const width = Math.max(...texts.map((text) => text.length)) * CHARACTER + 18;
    for (const box of column) Object.assign(box, { x, width });
    x += width + COLUMN_GAP;
  }
  let y = 2;
  for (let index = 0; columns.some((column) => column[index]); index++) {
    const row = columns.flatMap((column) => column[index] ?? []);
    y += Math.max(...row.map((box) => box.tags.length)) * LINE;
    for (const box of row) box.y = y;
    y += Math.max(...row.map(boxHeight)) + ROW_GAP;
  }
  return { width: x, height: y + LINE };
}

/**
 * @param {Box} from
 * @param {number} field
 * @param {Box} to
 */
function pointer(from, field, to) {
  const [x, y] = [from.x + from.width, from.y + (field + 1.5) * LINE + 4];
  let line;
  let head;
  if (to.column === from.column + 1) {
    const [endX, endY] = [to.x - 7, to.y + LINE / 2 + 2];
    line = `M${x} ${y}C${x + 24} ${y} ${endX - 20} ${endY} ${endX} ${endY}`;
    head = `M${to.x} ${endY}l-8 -4v8z`;
  } else {
    // Round the underside of the boxes between.
    const [endX, endY] = [to.x + to.width / 2, to.y + boxHeight(to)];
    const low = Math.max(endY, from.y + boxHeight(from)) + 14 + 3 * (field % 3);
    const turn = Math.sign(endX - x - 16) * 8;
    const side = endY + 30 < low ? `H${to.x + to.width + 22}V${endY + 14}` : "";
    line = `M${x} ${y}h8q8 0 8 8V${low - 8}q0 8 ${turn} 8${side}H${endX}V${endY + 7}`;
    head = `M${endX} ${endY}l-4 8h8z`;
  }
  const parts = [
    shape("path", { class: "line", d: line }),
    shape("path", { class: "head", d: head }),
  ];
  return shape("g", { class: "pointer" }, shape("circle", { cx: x, cy: y, r: 2.5 }), ...parts);
}

/**
 * @param {Box} box
 * @param {State | null} before
 */
function objectShape(box, before) {
  const { object, x, y, width } = box;
  const old = before?.heap.find((it) => it.name === object.name);
  const fields = object.fields.flatMap((field, index) => {
    const top = y + (index + 1) * LINE + 5;
    const changed = old && old.fields[index]?.value !== field.value;
    const text = shape(
      "text",
      { x: x + 8, y: top + 12, class: changed ? "changed" : "" },
      fieldText(field),
    );
    const mark = shape("rect", { x: x + 1, y: top, width: width - 2, height: LINE, class: "mark" });
    return changed ? [mark, text] : [text];
  });
  const tags = box.tags.map(({ text, classes }, index) =>
    shape("text", { x: x + 4, y: y - 5 - index * LINE, class: `tag ${classes}` }, `↓ ${text}`),
  );
  return shape(
    "g",
    { class: before && !old ? "object new" : "object", "data-name": object.name },
    shape("rect", { x, y, width, height: boxHeight(box), rx: 5, class: "frame" }),
    shape("text", { x: x + 8, y: y + 15, class: "name" }, object.name),
    shape("path", { d: `M${x} ${y + LINE + 4}h${width}`, class: "rule" }),
    ...fields,
    ...tags,
  );
}

/**
 * @param {State} state
 * @param {State | null} before
 * @param {string[]} actors
 */
export function heapPicture(state, before, actors) {
  const boxes = boxesInColumns(state, actors);
  const all = [...boxes.values()];
  const { width, height } = arrange(all);
  const pointers = all.flatMap((box) =>
    box.object.fields.flatMap((field, index) =>
      references(field.value)
        .flatMap((name) => boxes.get(name) ?? [])
        .map((to) => pointer(box, index, to)),
    ),
  );
  const attributes = {
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    role: "img",
    "aria-label": "The heap",
  };
  return shape("svg", attributes, ...pointers, ...all.map((box) => objectShape(box, before)));
}
