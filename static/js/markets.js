// Shows at once what markets and use choose. The choices come from the server, which makes the
// same ones when this has not run.

import { byId, element } from "./grid/dom.js";

const { marketOf, uses } = JSON.parse(byId("procedures").textContent);
const form = byId("procedures").closest("form");
const { distance_cm: distance, body_part: bodyPart, stated, use } = form.elements;
const boxes = (name) => [...form.querySelectorAll(`[name=${name}]`)];
const rulesOf = (market) => boxes("rules").filter(({ value }) => marketOf[value] === market);
const ticked = (among) => among.filter(({ checked }) => checked).map(({ value }) => value);
const marketsAssessed = () => [...new Set(ticked(boxes("rules")).map((key) => marketOf[key]))];
const distanceFields = [...form.querySelectorAll("[data-market]")];

function isFar(text) {
  const [, figure, unit] = /([\d.,]+)\s*(mm|cm|m)?/i.exec(text) ?? [];
  return parseFloat(figure?.replace(",", ".")) * ({ mm: 0.1, m: 100 }[unit?.toLowerCase()] ?? 1) >= 20;
}

function choiceFor(market) {
  const implied = isFar(distance.value) ? "far" : bodyPart.value === "limb" ? "held" : "worn";
  return uses[use.value || implied].choices.find((choice) => choice.market === market);
}

function pick({ value: market, checked }) {
  for (const box of rulesOf(market)) box.checked = checked && choiceFor(market).rules.includes(box.value);
}

function place() {
  const contradicts = ({ value }) => isFar(value) !== (use.value === "far");
  if (!distance.value || contradicts(distance)) distance.value = uses[use.value].distance_cm;
  bodyPart.value = uses[use.value].body_part;
  for (const input of form.querySelectorAll("[data-market] input")) if (contradicts(input)) input.value = "";
}

function show() {
  const markets = marketsAssessed();
  const reasons = markets.map((market) => {
    const [choice, keys] = [choiceFor(market), ticked(rulesOf(market))];
    const isAsChosen = choice && `${choice.rules.toSorted()}` === `${keys.toSorted()}`;
    return isAsChosen ? choice.reason : `${market}: the rule sets are chosen by hand, below.`;
  });
  byId("why").replaceChildren(...(reasons.length ? reasons : ["Choose a market."]).map((text) => element("p", {}, text)));
  for (const field of distanceFields) {
    const input = field.querySelector("input");
    const isAssessed = markets.includes(field.dataset.market);
    if (!isAssessed) input.value = "";
    field.hidden = !isAssessed || (markets.length < 2 && !input.value);
    input.placeholder = `${distance.value}, as above`;
  }
}

form.addEventListener("change", ({ target }) => {
  if (target.name === "use") {
    place();
    boxes("markets").filter(({ checked }) => checked).forEach(pick);
  } else if (target.name === "markets") pick(target);
  else if (target.name === "rules") {
    for (const box of boxes("markets")) box.checked = marketsAssessed().includes(box.value);
  }
  show();
});
// Not only on leaving the field, which would move the ticks under a click.
distance.addEventListener("input", show);
stated.value = "rules distance_cm body_part";
show();
