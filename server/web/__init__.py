"""What the API and the pages share: who is calling, parsing, errors and wording."""
