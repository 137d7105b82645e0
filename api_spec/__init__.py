"""The HTTP contract: marshmallow schemas, and the openapi.json made from them."""
