// One state, redrawn whole after every change.

const game = new Game(data);
const state = { sign: 0, word: game.codewords[0], rule: game.benign.map(() => 0), tally: null };

function update(changes) {
  Object.assign(state, { tally: null }, changes); // reads of an older sign or rule say nothing
  for (const draw of [drawAttacker, drawDetector, drawReads, drawAnswer]) draw(game, state, update);
}

const falseAlarms =
  game.budget === null
    ? `a false alarm ${game.falseAlarmCost}`
    : `false alarms have a budget of ${percent(game.budget)}`;
const edits = game.hasOwnCosts
  ? `The attacker pays ${game.editCosts.join(", ")} for 0 to ${counted(game.editCosts.length - 1, "edit")}.`
  : `Each edit costs the attacker ${game.editCost}.`;
byId("prices").textContent =
  `An attack without an alarm costs the detector ${game.missCost}, a misread or unreadable sign ` +
  `${game.failureCost}, and ${falseAlarms}. ${edits}`;

setUpAttacker(game, state, update);
setUpDetector(game, state, update);
setUpAnswer(game, update);
byId("run").onclick = () => update({ tally: runReads(game, state) });
update({});
