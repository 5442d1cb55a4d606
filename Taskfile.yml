version: "3"

tasks:
  build:
    desc: Build target/release/bob
    cmds:
      - cargo build --release --locked

  test:
    desc: Run the tests that need only Rust
    cmds:
      - cargo test

  test:all:
    desc: Install what the ignored tests need, and run all tests
    cmds:
      - bash -euc 'source .ci/tools; cargo test -- --include-ignored'

  lint:
    desc: Check the formatting and run clippy
    cmds:
      - .ci/lint

  browser-code:
    desc: Format and check the browser code, and build the committed scripts from it
    cmds:
      - bash -euc 'source .ci/tools; .ci/browser-code --write'

  bench:
    desc: "Time bob on a site: task bench -- SITE --rosey PATH"
    cmds:
      - cargo bench --bench speed -- {{.CLI_ARGS}}

  package:
    desc: Write a wheel, the npm packages and an archive for this system to target/packages
    cmds:
      - python3 -m venv target/maturin-venv
      - target/maturin-venv/bin/pip install --quiet --disable-pip-version-check -r packaging/requirements.txt
      - PATH="$PWD/target/maturin-venv/bin:$PATH" python3 packaging/package.py {{.CLI_ARGS}}

  install:
    desc: Install bob into Cargo's bin folder
    cmds:
      - cargo install --locked --path . {{.CLI_ARGS}}
