# Every command and option of neiro 0.1.0, with its exit status.
set -eu
exits() {
    wanted=$1 status=0
    shift
    neiro "$@" >out || status=$?
    [ $status = "$wanted" ] || { echo "neiro $*: exit status $status" >&2; exit 1; }
}
short='--rate 8000 --include instruments.inc --instrument p=sine --soundfont font.sf2 --voices 8 --max-length 1m'
mix='--solo p --mute q --from 10ms --to 0.6 --tail 0 --dry --no-limiter --seed 1 --jobs 2'
tolerances='--level-tolerance 1 --pitch-tolerance 2 --onset-tolerance 3 --decay-tolerance 9 --formant-tolerance 2 --range 40'

exits 0 --help
exits 0 --version
for command in render compile list tune analyze compare test; do
    exits 0 $command --help
    exits 0 $command -h
    exits 0 $command --version
    exits 2 $command --no-such-option
done

exits 0 pd.score
exits 0 - <exported.mid
exits 0 render --strict --quiet --verbose $short $mix comb.score --output a.wav --gain -3 \
    --bits 24 --channels 1 --dither --format wav
exits 0 render --strict -qv -r 8000 -I instruments.inc -i sine -s font.sf2 -j 1 -b float -c 2 \
    -f aiff -o a.aiff comb.score --loudness -20 --stems stems
for format in flac ogg mp3 raw; do
    exits 0 --strict pd.score fm.score -o folder -f $format
    [ -s folder/fm.$format ]
done
exits 2 absent.score

exits 0 compile --strict --quiet $short comb.score --format table --output a.tsv
exits 0 compile --strict -q drums.score -f midi -o a.mid
exits 0 list --strict --quiet --include instruments.inc split
exits 0 list --strict --soundfont font.sf2
for engine in additive fm formant comb pd sample noise soundfont; do
    exits 0 list --strict $engine
done

exits 0 tune --strict --quiet --verbose note.flac --output b.wav --to a4 --from a3 --quality linear
exits 0 tune --strict -qv note.flac -o c.wav --cents -30
exits 0 tune --strict note.flac -o d.wav --ratio 1.5 --quality best
exits 0 tune --strict note.flac -o e.wav --to nearest

exits 0 analyze --strict --quiet $short $mix comb.score --gain 0 --json --plot a.svg
exits 0 analyze --strict pd.score --loudness -20
exits 0 compare --strict --quiet $short $mix $tolerances comb.score comb.score --exact --plot b.svg
exits 0 compare --strict piano.timbre piano.score
exits 1 compare --strict b.wav d.wav
exits 0 test --strict --quiet $tolerances --tap --junit a.xml --artifacts failures piano.score
cp comb.score new.score
exits 2 test new.score
exits 0 test --strict --update $short $mix new.score
exits 0 test --strict -u new.score
exits 0 test --strict --exact new.timbre
exits 1 test --strict new.score --gain 6
