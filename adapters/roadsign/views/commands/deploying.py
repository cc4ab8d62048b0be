"""The commands that put a rule to work."""

from pathlib import Path
from typing import Annotated, Any

import typer

from gametoolkit import InputError
from gametoolkit.kit import Report, Result, Summary, Table, number_list

from .... import roadsign
from .options import LongWork, RealModel
from .setting import Setting, by_block


def simulate(
    setting: Setting,
    work: LongWork,
    model: RealModel = None,
    trials: Annotated[
        int | None,
        typer.Option(help="Reads of each kind. Default: 20,000."),
    ] = None,
    seed: Annotated[int | None, typer.Option(help="Makes the run repeatable.")] = None,
) -> Result:
    """Play the equilibrium on real words, beside the prediction.

    gametoolkit roadsign simulate golay:23 --noise 0.05 --weights 100,100,200,10
    """
    results = []
    for game, _ in setting.blocks():
        with work.compute() as compute:
            solution = roadsign.solve(game, model, compute=compute)
        result = roadsign.simulate(solution, trials, seed=seed)
        results.append(Summary([repr(game), result], {"code": game.code.name} | result.as_dict()))
    return by_block(results)


def inspect(
    rule: Annotated[Path, typer.Argument(metavar="RULE", help="A file from 'solve --save'.")],
    word: Annotated[
        list[str] | None,
        typer.Option(help="A received word: '1 0 3', 1,0,3, 103 or 0x1f02. Repeatable."),
    ] = None,
    words: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A file with a word on each row.")
    ] = None,
    errors: Annotated[
        list[str] | None,
        typer.Option(help="Your own reader's error counts, such as 0,2,1; -1 if it failed."),
    ] = None,
    length: Annotated[
        int | None, typer.Option(help="With --errors: the block's length, if there are two shapes.")
    ] = None,
    seed: Annotated[
        int | None, typer.Option(help="For tests only: a predictable coin defeats the rule.")
    ] = None,
) -> Result:
    """Apply a saved rule to received words or error counts.

    gametoolkit roadsign inspect rule.json --errors 0,2,-1
    """
    from ....codes.families.files import parse_word, read_words
    from ....codes.symbols import spaced
    from ...deploy.detector import Detector

    detector = Detector.load(rule, seed)
    if bool(word or words) == bool(errors):
        raise InputError("give either words (--word, --words) or error counts (--errors)")
    alphabet_size = detector.blocks[0].code.alphabet_size
    received = [parse_word(text, alphabet_size) for text in word or []]
    verdicts = detector.inspect_many(received + (read_words(words, alphabet_size) if words else []))
    if errors:
        counts: list[Any] = [
            int(n) if n.is_integer() else n for n in number_list("--errors", ",".join(errors))
        ]
        verdicts = detector.inspect_counts(counts, length)
    rows = [
        [
            number,
            "ALARM" if each.alarm else "accept",
            "undecodable" if each.corrected is None else each.corrected,
            each.alarm_probability,
            spaced(each.codeword or ()),
        ]
        for number, each in enumerate(verdicts, start=1)
    ]
    alarms = sum(each.alarm for each in verdicts)
    names = " and ".join(block.code.name for block in detector.blocks)
    headers = ["read", "verdict", "corrected", "alarm probability", "" if errors else "codeword"]
    report: Report = [
        f"Rule for {names}: {alarms} of {len(verdicts)} reads alarmed.",
        Table(headers, rows, len(rows)),
    ]
    return Summary(report, {"alarms": alarms, "verdicts": verdicts})
