package sparse

import "github.com/symcone/symcone/internal/sparse/order"

const (
	// maxBundled is the most columns of a group that joins a bundle.
	maxBundled = 8
	// maxBundleWidth keeps a bundle within one panel.
	maxBundleWidth = 48
)

// bundleWidth balances the zeros in the diagonal block of a bundle with so many
// rows against the cost of a separate update.
func bundleWidth(rows int32) int32 { return min(max(rows/4, maxBundled), maxBundleWidth) }

// bundleSiblings joins narrow groups that have the same parent group and much
// of its rows, such as the columns of a dense constraint matrix. A bundle stores
// every row of that parent, so it updates it by one dense product.
func (g groups) bundleSiblings(t order.Tree, section []uint8) {
	var open []int32 // at the head of each parent: one more than the head of its newest bundle
	for j := range int32(len(g.head)) {
		p := t.Parent[j]
		if g.short[j] || g.head[j] != j || p < 0 || g.width[j] > maxBundled {
			continue
		}
		if open == nil {
			open = make([]int32, len(g.head))
		}
		rows := g.rows(t, g.head[p])
		if open[j] > 0 || !bundlePays(float64(g.width[j]), float64(t.Count[j]), rows) {
			continue
		}
		last := open[g.head[p]] - 1
		if last >= 0 && section[last] == section[j] && g.width[last]+g.width[j] <= bundleWidth(rows) {
			g.head[last], g.bundle[j] = j, true
			g.width[j] += g.width[last]
		}
		open[g.head[p]] = j + 1
	}
	if open != nil {
		g.resolveHeads()
	}
}

func bundlePays(width, own float64, parentRows int32) bool {
	panel := float64(bundleWidth(parentRows))
	rows := float64(parentRows) + panel
	bundled := width * (rows*(entryCost+multiplyCost*rows/2) + (supernodeCost+scatterCost*rows*rows/8)/panel)
	alone := width*own*(entryCost+multiplyCost*own/2) + supernodeCost + own*(indexCost+scatterCost*own/2)
	return bundled < alone
}
