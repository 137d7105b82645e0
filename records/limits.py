"""The limits on what is stored. The API's schemas publish the same numbers."""

MAX_STOPS = 100
MAX_CATEGORIES = 20
MAX_AMOUNT = 1_000_000
MAX_ID_LENGTH = 80
MAX_NAME_LENGTH = 200
MAX_TEXT_LENGTH = 2_000
MAX_UPLOAD_BYTES = 20 * 2**20
MAX_ROWS = 500_000

UPLOAD_TOO_LARGE = f"The limit for a file is {MAX_UPLOAD_BYTES // 2**20} MB. Split it."
