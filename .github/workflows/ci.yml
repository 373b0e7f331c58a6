name: CI

on:
  push:
    branches: [main]
  pull_request:
  schedule:
    - cron: "17 2 * * *"
  workflow_dispatch:

permissions:
  contents: read

# All jobs run on Debian 12, which has the tool versions that the tests and the docs are held to.
# A build is found by a hash of its sources and tools, so an old cache is safe to start from.
jobs:
  test:
    if: github.event_name != 'schedule'
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 30
    steps:
      - name: Install Java and Maven
        run: apt-get update && apt-get install -y --no-install-recommends openjdk-17-jdk maven git ca-certificates
      - uses: actions/checkout@v4
      - name: Restore Maven's downloads
        uses: actions/cache@v4
        with:
          path: /root/.m2/repository
          key: maven-${{ github.job }}-${{ hashFiles('**/pom.xml') }}
          restore-keys: maven-
      - name: Restore dithergen's simulator builds
        uses: actions/cache@v4
        with:
          path: target/test cache
          key: builds-test-${{ github.run_id }}
          restore-keys: builds-test-
      - run: .ci/run

  nightly:
    if: github.event_name == 'schedule' || github.event_name == 'workflow_dispatch'
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 60
    env:
      DITHERGEN_CACHE: /root/dithergen-cache
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3, 4]
    steps:
      - name: Install Java and Maven
        run: apt-get update && apt-get install -y --no-install-recommends openjdk-17-jdk maven git ca-certificates
      - uses: actions/checkout@v4
      - name: Restore Maven's downloads
        uses: actions/cache@v4
        with:
          path: /root/.m2/repository
          key: maven-${{ github.job }}-${{ hashFiles('**/pom.xml') }}
          restore-keys: maven-
      - name: Restore dithergen's simulator builds
        uses: actions/cache@v4
        with:
          path: |
            /root/dithergen-cache
            target/test cache
          key: builds-nightly-${{ matrix.shard }}-${{ github.run_id }}
          restore-keys: builds-nightly-${{ matrix.shard }}-
      - run: sim/with-tools ./dithergen regress sim/nightly.yaml --shard ${{ matrix.shard }}/4 --junit results.xml
      - if: always()
        uses: actions/upload-artifact@v4
        with:
          name: shard-${{ matrix.shard }}
          path: results.xml

  long-tests:
    if: github.event_name == 'schedule' || github.event_name == 'workflow_dispatch'
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 240
    steps:
      - name: Install Java and Maven
        run: apt-get update && apt-get install -y --no-install-recommends openjdk-17-jdk maven git ca-certificates
      - uses: actions/checkout@v4
      - run: sim/with-tools mvn -B verify -Pnightly

  # Few users have Debian 12's Verilator and Yosys.
  newer-tools:
    if: github.event_name == 'schedule' || github.event_name == 'workflow_dispatch'
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 60
    steps:
      - name: Install Java and Maven
        run: apt-get update && apt-get install -y --no-install-recommends openjdk-17-jdk maven git ca-certificates bzip2
      - uses: actions/checkout@v4
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
      - run: sim/with-tools sim/newer-tools
