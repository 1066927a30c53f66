"""How large a file of well data may be. SEG-Y streams, so only free disk limits it."""

from analysis.model.errors import UserError

TEXT_BYTES = 1_000_000_000
LINE_CHARACTERS = 1_000_000
ROWS = 10_000_000
COLUMNS = 5_000
WORKBOOK_BYTES = 200_000_000
WORKBOOK_EXPANDED_BYTES = 1_000_000_000
WORKBOOK_CELLS = 30_000_000
WELLS = 20_000


def require_within(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise UserError(
            f"It has {count:,} {what}, and the limit is {limit:,}. Split it into smaller files."
        )
