"""Second thoughts about a proposed scenario, once it has been tried and has errors."""

from collections.abc import Sequence

from dockopt.analysis.inspection.catalogue import Catalogue
from dockopt.analysis.inspection.guessing import Guess
from dockopt.model.errors import InputError
from dockopt.scenario.loading import Attempt
from dockopt.scenario.sheets.account import Account

_FEW = 0.25  # With more bad rows than this share, the fault lies rather in a guess.


def mend(guesses: Sequence[Guess], catalogue: Catalogue, trial: Attempt) -> bool:
    """Take the mildest step that is left for the first table with errors. False if none is."""
    if not isinstance(trial.result, InputError) or trial.state is None:
        return False
    accounts = {account.name: account for account in trial.state.reader.accounts}
    given = [guess.table for guess in guesses]
    for guess in guesses:
        place, account = guess.sheet.grid.place, accounts.get(guess.table)
        errors = [m for m in trial.result.messages if m.startswith((f"{place},", f"{place}:"))]
        if not errors or guess.refusal:
            continue
        if account and (_change_columns(guess, account, errors) or _skip_rows(guess, account)):
            return True
        if catalogue.lacking(given) == catalogue.lacking(set(given) - {guess.table}):
            guess.refusal = errors[0]
            return True
    return False


def _change_columns(guess: Guess, account: Account, errors: Sequence[str]) -> bool:
    """Of the guessed columns with errors, one that is needed gives way to its spare."""
    changed = False
    for column in account.columns:
        title = f"column {account.header.title_of(column.name)}:"
        if column.name not in guess.guessed.keys() - guess.withdrawn:
            continue
        if not any(title in error for error in errors):
            continue
        if column.name in guess.spares:
            guess.guessed[column.name] = (guess.spares.pop(column.name),)
            guess.why[column.name] = "its values all differ"
            changed = True
        elif not column.required:
            guess.withdrawn.add(column.name)
            changed = True
    return changed


def _skip_rows(guess: Guess, account: Account) -> bool:
    rows = len(account.header.grid.rows) - account.header.row - 1
    bad = rows - len(account.read) - sum(map(len, account.left_out.values()))
    if guess.skipped or not 0 < bad <= _FEW * rows:
        return False
    guess.skipped = bad
    return True
