PYTHON ?= python3
BIN := .venv/bin

.PHONY: run install test test-faults test-openstack generate clean

run: install
	$(BIN)/slicewright demo

install:
	@tools/install-packages
	@$(MAKE) --no-print-directory .venv/installed

test: $(BIN)/tox
	@tools/install-packages test
	$(BIN)/tox run

# The Galera cluster, and the short run under faults. The other tests' load would starve their heartbeats.
test-faults: $(BIN)/tox
	@tools/install-packages test
	$(BIN)/tox run -- --numprocesses=2 tests/cluster tests/faults

# As root. It installs OpenStack's packages, and starts a cloud in namespaces of its own.
test-openstack: $(BIN)/tox
	@tools/install-packages openstack
	$(BIN)/tox run -e openstack

# After a change to a model or a route.
generate: $(BIN)/tox
	$(BIN)/tox run -e generate

clean:
	rm -rf .venv .tox build dist *.egg-info

$(BIN)/pip:
	@tools/install-packages
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

$(BIN)/tox: | $(BIN)/pip
	$(BIN)/pip install --quiet tox

.venv/installed: setup.cfg | $(BIN)/pip
	$(BIN)/pip install --quiet --editable .
	@touch $@
