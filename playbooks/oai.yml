# For an SPGW-C, SPGW-U, MME or HSS of OpenAirInterface.
# Variables: setup_json (see synchronizers.oai.setups), and oai_root if OAI is not installed under /.
- name: Configure and run an OAI program
  hosts: all
  become: true
  tasks:
    - name: Put OAI's configuration in force
      oai_setup:
        setup_json: "{{ setup_json }}"
        root: "{{ oai_root | default('') }}"
