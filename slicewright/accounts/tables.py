"""The accounts' tables as queries see them. The model store's migrations create them."""

from sqlalchemy import column, table

users = table("account_users_v1", column("name"), column("role"), column("password"))

# Tokens and sessions. A session that was opened with a token has that token's digest as its `parent`.
keys = table("account_keys_v1", *map(column, ("digest", "kind", "user", "parent", "created", "expires")))
