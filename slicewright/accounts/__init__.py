"""Who may log in. Accounts have their own tables beside the models, so no export or event shows them."""
