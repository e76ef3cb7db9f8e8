# Set the repository variable NEIRO_TARBALL to the address of the release of neiro to test with.
name: timbres

on: [push, pull_request]

jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4

      - name: Build neiro
        env:
          NEIRO_TARBALL: ${{ vars.NEIRO_TARBALL }}
        run: |
          sudo apt-get update
          sudo apt-get install -y pkg-config libsndfile1-dev libsamplerate0-dev \
            libebur128-dev libkissfft-dev libpng-dev
          mkdir "$RUNNER_TEMP/neiro"
          cd "$RUNNER_TEMP/neiro"
          curl -fsSL "$NEIRO_TARBALL" | tar -xz --strip-components=1
          ./configure
          make -j"$(nproc)"
          sudo make install

      - run: make check

      - name: Keep the pictures and the audio of what changed
        if: failure()
        uses: actions/upload-artifact@v4
        with:
          name: timbre-failures
          path: |
            failures
            report.xml
