name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    # The formatter and the linters are Debian 12's. Some tests need root, and ::1.
    container:
      image: debian:12
      options: --init --sysctl net.ipv6.conf.lo.disable_ipv6=0
    steps:
      - uses: actions/checkout@v4
      - run: .ci/run
