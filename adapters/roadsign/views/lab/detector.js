// The rule that a student drags, and the attacker's best reply to it.

function setUpDetector(game, state, update) {
  const sliders = state.rule.map((_, count) => {
    const id = `alarm-${count}`;
    const oninput = ({ target }) => {
      const chance = target.valueAsNumber / 100;
      update({ rule: state.rule.map((each, at) => (at === count ? chance : each)) });
    };
    return element(
      "div",
      { className: "slider" },
      element("label", { htmlFor: id }, `${count} corrected`),
      element("input", { id, type: "range", min: 0, max: 100, step: 1, oninput }),
      element("output"),
      element("div", { className: "bar benign" }),
      element("div", { className: "bar attacked" }),
    );
  });
  byId("sliders").append(...sliders);
  byId("show-reply").onclick = () => {
    const { word, edits } = game.classes[game.defend(state.rule).classNumber];
    update({ word, sign: game.signAt(word, edits) });
    byId("symbols").scrollIntoView({ block: "nearest" });
  };
}

function drawDetector(game, { rule }) {
  const { classNumber, payoff, falseAlarm, alarmCost, cost } = game.defend(rule);
  [...byId("sliders").children].forEach(({ children: [, slider, shown, ...bars] }, count) => {
    slider.value = 100 * rule[count];
    shown.textContent = percent(rule[count]);
    [game.benign, game.classRows[classNumber]].forEach((shares, kind) => {
      bars[kind].style.width = `${100 * shares[count]}%`;
      bars[kind].title = percent(shares[count]);
    });
  });
  const { distances, edits } = game.classes[classNumber];
  byId("reply").textContent = `The best attack on this rule: ${describeAttack(game, distances, edits)}.`;
  showNumber("false-alarm", falseAlarm, percent);
  showNumber("alarm-cost", alarmCost);
  showNumber("reply-payoff", payoff);
  showNumber("cost", cost);
  if (game.budget !== null) {
    const standing = falseAlarm > game.budget * (1 + 1e-9) ? "breaks" : "keeps";
    byId("budget").textContent = `Your rule ${standing} the budget of ${percent(game.budget)}.`;
  }
}

function describeAttack(game, distances, edits) {
  if (edits === 0) return "change nothing";
  const nearest = distances.findIndex((count) => count > 0);
  const made = `make ${counted(edits, "edit")}`;
  if (edits <= game.radius) return `${made}, so that noise can do the rest`;
  if (nearest > game.radius) return `${made}, to a word that cannot be decoded`;
  return nearest ? `${made}, stopping ${nearest} short of another sign` : `${made}, all the way to another sign`;
}
