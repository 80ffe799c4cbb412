"""The Ansible playbooks. They are a package so that the wheel carries them."""
