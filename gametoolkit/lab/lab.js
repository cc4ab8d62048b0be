// Three steps, each opened by the one before: play, set a mix, see the answer.

const ROUNDS = 10;
const HABIT_WEIGHT = 4; // of a round that followed the same move as the next one will
// Shares of the spread of the payoffs: what is only rounding, and what a slider cannot improve on.
const TIED = 1e-9;
const NEAR_BEST = 0.002;
const NEVER_PLAYED = 1e-12; // a smaller probability is a solver's rounding
const payoffs = data.payoffs.flat();
const spread = Math.max(...payoffs) - Math.min(...payoffs);
const state = {};

// What the student's mix comes to against each move of the opponent.
const against = (mix) =>
  state.other.labels.map((_, reply) => dot(mix, mix.map((_, move) => payoffOf(move, reply))));
const cellOf = (move, reply) => (state.own === data.sides[0] ? [move, reply] : [reply, move]);
const payoffOf = (move, reply) => {
  const [down, across] = cellOf(move, reply);
  return data.payoffs[down][across];
};
const verb = () => (state.own.sign > 0 ? "win" : "pay");

function bestReplies(mix) {
  const gains = against(mix).map((payoff) => state.own.sign * payoff);
  const least = Math.min(...gains);
  return gains.flatMap((gain, reply) => (gain <= least + TIED * spread ? [reply] : []));
}

// The opponent moves on the earlier rounds alone. What followed the last move counts extra.
function play(move) {
  const { rounds, own } = state;
  const counts = own.labels.map(() => 1);
  rounds.forEach((round, at) => {
    const followedLastMove = rounds[at - 1]?.move === rounds.at(-1).move;
    counts[round.move] += followedLastMove ? HABIT_WEIGHT : 1;
  });
  const replies = bestReplies(counts.map((count) => count / sum(counts)));
  const reply = replies[Math.floor(Math.random() * replies.length)];
  rounds.push({ move, reply, payoff: payoffOf(move, reply) });
  draw();
}

function weightControls(label, move) {
  const oninput = ({ target }) => {
    if (!Number.isFinite(target.valueAsNumber) || target.valueAsNumber < 0) return;
    state.weights[move] = target.valueAsNumber;
    state.hasMixed = true;
    (target === slider ? field : slider).value = target.value;
    draw();
  };
  const shared = { min: 0, value: state.weights[move], oninput, ariaLabel: `Weight of ${label}` };
  const slider = element("input", { type: "range", ...shared });
  const field = element("input", { type: "number", step: "any", id: `weight-${move}`, ...shared });
  return element("div", { className: "weight" }, element("span", {}, label), slider, field, element("output"));
}

function takeSide(own) {
  const other = data.sides.find((side) => side !== own);
  const weights = own.labels.map((_, move) => (move ? 0 : 50));
  Object.assign(state, { own, other, weights, rounds: [], hasMixed: false, record: null });
  byId("moves").replaceChildren(...own.labels.map((label, move) => button(label, () => play(move))));
  byId("weights").replaceChildren(...own.labels.map(weightControls));
  byId("answer").open = false;
  draw();
}

function drawRounds({ own, other, rounds }) {
  const last = rounds.at(-1);
  byId("payoffs").querySelector(".played")?.classList.remove("played");
  byId("round").textContent = "Pick a move.";
  byId("average-name").textContent = `What you ${verb()} a round, on average`;
  byId("average").textContent = "";
  if (!last) return;
  const [down, across] = cellOf(last.move, last.reply);
  byId("payoffs").rows[down + 1].cells[across + 1].classList.add("played");
  byId("round").textContent =
    `Round ${rounds.length}: you picked ${own.labels[last.move]}, and your opponent ` +
    `${other.labels[last.reply]}. You ${verb()} ${money(last.payoff)}.`;
  showNumber("average", sum(rounds.map((round) => round.payoff)) / rounds.length);
}

function drawMix({ own, other, weights }) {
  if (!sum(weights)) {
    byId("reply").textContent = "Give some move a weight above 0.";
    for (const id of ["replies", "guarantee"]) byId(id).replaceChildren();
    return;
  }
  const mix = weights.map((weight) => weight / sum(weights));
  const results = against(mix);
  const replies = bestReplies(mix);
  const guarantee = results[replies[0]];
  if (state.record === null || own.sign * (guarantee - state.record) > 0) state.record = guarantee;
  byId("weights").querySelectorAll("output").forEach((shown, move) => (shown.value = percent(mix[move])));
  const isBest = own.sign * (data.value - guarantee) <= NEAR_BEST * spread;
  byId("reply").textContent =
    `The best reply: ${replies.map((reply) => other.labels[reply]).join(" or ")}. ` +
    (isBest ? "Well done: no mix does noticeably better." : "A better mix exists.");
  const lines = results.map((result, reply) => row([other.labels[reply], money(result)]));
  for (const reply of replies) lines[reply].className = "best";
  byId("replies").replaceChildren(row(["Against", `You ${verb()}`], "th"), ...lines);
  showNumber("guarantee", guarantee);
  showNumber("record", state.record);
  const compared = own.labels.map((label, move) => row([label, percent(mix[move]), percent(own.best[move])]));
  byId("optimal").replaceChildren(row(["Move", "Yours", "Optimal"], "th"), ...compared);
}

function draw() {
  const { other, rounds, hasMixed } = state;
  drawRounds(state);
  drawMix(state);
  byId("mixing").hidden = rounds.length < ROUNDS;
  byId("mix-locked").hidden = rounds.length >= ROUNDS;
  byId("mix-locked").textContent = `Opens after ${counted(ROUNDS - rounds.length, "more round")}.`;
  byId("answer").hidden = !hasMixed;
  byId("answer-locked").hidden = hasMixed;
  showNumber("value", data.value);
  byId("theirs").textContent = other.labels
    .flatMap((label, move) => (other.best[move] > NEVER_PLAYED ? [`${label} (${percent(other.best[move])})`] : []))
    .join(", ");
}

// A phone draws no scroll bar, so a table that is cut off could pass for the whole game.
function sayIfCutOff([{ target: frame }]) {
  byId("more-payoffs").hidden = frame.scrollWidth <= frame.clientWidth && frame.scrollHeight <= frame.clientHeight;
}

const [rows, columns] = data.sides;
const [winner, payer] = rows.sign > 0 ? ["row", "column"] : ["column", "row"];
byId("story").textContent = data.story || "One player picks a row, and the other a column.";
byId("stakes").textContent = `The ${payer} player then pays the ${winner} player the number where they meet.`;
byId("payoffs").append(row(["", ...columns.labels], "th"));
data.payoffs.forEach((cells, at) => {
  const line = row(cells.map((cell) => `${Number(cell.toPrecision(6))}`));
  line.prepend(element("th", { scope: "row" }, rows.labels[at]));
  byId("payoffs").append(line);
});
new ResizeObserver(sayIfCutOff).observe(byId("payoffs").parentElement);
for (const side of data.sides) {
  const choice = element("input", { type: "radio", name: "side", id: side.name, checked: side === rows });
  choice.onchange = () => takeSide(side);
  byId("sides").append(element("label", {}, choice, ` I play the ${side.name}`));
}
takeSide(rows);
