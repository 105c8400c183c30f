#!/bin/sh
# Static whole-body PD on mode1.case, over sizes and beside the release.
# shellcheck source=test/checks.sh
. "$ROOT/test/checks.sh"

# relax REPEATS PROGRAM HORIZON. The two horizons below give 75,000 and 300,000 nodes.
relax() { best "$1" "$2" -q -s "pd.horizon=$3" "$CASES/mode1.case"; }
small=$(relax 3 pd-run 0.00146) small_nodes=$(rows best.out nodes)
large=$(relax 3 pd-run 0.00073) large_nodes=$(rows best.out nodes)
near "Umax on $large_nodes nodes" "$(umax best.out)" 8.4222e-8 0.4
between 'time grows as this power of the nodes' "$(calc "log($large / $small) / log($large_nodes / $small_nodes)")" 0 1.2

needs "the release, from the project's history," build_release || exit 0
released=$(relax 1 "$RELEASE/pd-run" 0.00073)
between "$large s, times as fast as the release ($released s)" "$(calc "$released / $large")" 4 1e9
