"""The commands that put a rule to work."""

from pathlib import Path
from typing import Annotated, Any

import typer

from gametoolkit import InputError, kit
from gametoolkit.kit import Dialect, Plot, Result, Summary, number_list, output_option

from .... import roadsign
from .options import LongWork, RealModel
from .setting import Setting, by_block


def scan(
    images: Annotated[list[Path], typer.Argument(metavar="IMAGE", help="Photos, or folders.")],
    output: Annotated[Path | None, output_option("--output", "Write the log, as CSV.")] = None,
    by_folder: Annotated[
        bool, typer.Option("--by-folder", help="Each folder holds the photos of one label.")
    ] = False,
    plot: Plot = None,
) -> Result:
    """Count the corrected bytes of the QR and Data Matrix symbols in photos.

    gametoolkit roadsign scan examples/photos --output log.csv
    """
    from ...deploy.logs import write_log

    found = roadsign.scan(images)
    if not any(path.exists() for path in images) and not found.reads:
        raise InputError("; ".join(f"{file}: {why}" for file, why in found.problems.items()))
    if output:
        write_log(found.logged(by_folder=by_folder), output)
    if plot:
        from ..photo_plots import corrected_modules

        kit.save_figure(corrected_modules(found.reads), plot)
    return found


def audit(
    files: Annotated[
        list[Path],
        typer.Argument(
            metavar="FILE", help="Images or folders; with --symbol, a text on each line."
        ),
    ],
    symbol: Annotated[
        list[str] | None, typer.Option(help="Symbols to compare, such as qr:2-M,qr:3-H.")
    ] = None,
    forgery: Annotated[
        Path | None, output_option("--forgery", "Draw the cheapest forgery (.png, .svg or .pdf).")
    ] = None,
    encoding: Annotated[str | None, typer.Option(help="The code page of the texts.")] = None,
) -> Result:
    """Find how few modules must be flipped for one of your labels to read as another.

    gametoolkit roadsign audit examples/signs.txt --symbol qr:1-L,qr:2-H,qr:3-H
    """
    texts: list[str] = []
    for path in files if symbol else ():
        with kit.reading(path, encoding) as file:
            texts += filter(str.strip, file.text.split("\n"))
    if spaced := [text for text in texts if text != text.strip()]:
        kit.note(f"Kept the spaces around {len(spaced):,} texts, such as {spaced[0]!r:.40}.")
    if not symbol and any(path.suffix.lower() in (".txt", ".csv") for path in files):
        raise InputError("for a file of texts give the symbols to compare, as in --symbol qr:3-H")
    symbols = ",".join(symbol).split(",") if symbol else []
    found = roadsign.audit(None if symbol else files, texts=texts, symbols=symbols)
    if forgery:
        from ..photo_plots import cheapest_forgery

        kit.save_figure(cheapest_forgery(found), forgery)
    return found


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
        results.append(Summary([result, repr(game)], {"code": game.code.name} | result.as_dict()))
    return by_block(results)


def inspect(
    rule: Annotated[Path, typer.Argument(metavar="RULE", help="A file from 'solve --save'.")],
    dialect: Dialect,
    more: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="[MORE]", help="Rules for other shapes (.json), or more photos after --image."
        ),
    ] = None,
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
    image: Annotated[
        list[Path] | None, typer.Option(metavar="FILE", help="A photo, or a folder. Repeatable.")
    ] = None,
    log: Annotated[Path | None, typer.Option(metavar="FILE", help="A log from 'scan'.")] = None,
    columns: kit.ColumnOption = None,
    length: Annotated[
        int | None, typer.Option(help="With --errors: the block's length, if there are two shapes.")
    ] = None,
    fail_on_alarm: Annotated[
        bool, typer.Option("--fail-on-alarm", help="Exit with status 1 if anything alarms.")
    ] = False,
    seed: Annotated[
        int | None, typer.Option(help="For tests only: a predictable coin defeats the rule.")
    ] = None,
) -> Result:
    """Apply a saved rule to photos, a log, received words or error counts.

    gametoolkit roadsign inspect rule.json --errors 0,2,-1
    """
    from ....codes.families.word_files import parse_word, read_words
    from ...deploy.inspection import Inspection, inspect_reads, inspect_words
    from ...deploy.logs import read_log
    from ...deploy.reads import family, symbol_of

    rules = [rule, *(path for path in more or () if path.suffix.lower() == ".json")]
    more_images = [path for path in more or () if path not in rules]
    detectors = [roadsign.Detector.load(path, seed) for path in rules]
    detector, codes = detectors[0], [each.blocks[0].code for each in detectors]
    if sum(map(bool, (word or words, errors, image, log))) != 1 or (more_images and not image):
        raise InputError("give either words (--word, --words), --errors, --image or --log")
    if image:
        if others := [code.name for code in codes if not code.symbol]:
            raise InputError(
                f"images hold QR or Data Matrix symbols, and the rule is for {others[0]}"
            )
        families = dict.fromkeys(family(symbol_of(code)) for code in codes)
        found = roadsign.scan([*image, *more_images], families=families)
        result = inspect_reads(detectors, found.reads, found.problems)
    elif log:
        reads = read_log(log, symbol_of(codes[0]), dialect, kit.column_choices(columns))
        result = inspect_reads(detectors, reads, {})
    elif len(rules) > 1:
        raise InputError("words and counts do not say their shape: give one rule")
    elif errors:
        numbers = number_list("--errors", ",".join(errors))
        counts: list[Any] = [int(each) if each.is_integer() else each for each in numbers]
        result = Inspection(detector.inspect_counts(counts, length), detector)
    else:
        alphabet_size = codes[0].alphabet_size
        received = [parse_word(text, alphabet_size) for text in word or []]
        lengths = [block.code.length for block in detector.blocks]
        received += read_words(words, alphabet_size, lengths, dialect) if words else []
        result = inspect_words(detector, received)
    if not fail_on_alarm:
        return result
    data = result.as_dict()
    return Summary([result], data, int(data["alarms"] > 0))
