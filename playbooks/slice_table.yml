# Variables: database (a MySQL or SQLite URL), table_file, and subscribers_file if they have changed.
- name: Push the slice table into the HSS database
  hosts: all
  tasks:
    - name: Write the slice table
      slice_table:
        database: "{{ database }}"
        table_file: "{{ table_file }}"
        subscribers_file: "{{ subscribers_file | default(omit) }}"
