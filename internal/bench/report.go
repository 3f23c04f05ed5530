package main

import (
	"fmt"
	"math"
	"os"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat"
)

const absent = "–"

// report returns the Markdown for rows whose first result is symcone's.
func report(o options, solvers []solver, rows []row) string {
	var names []string
	for _, s := range solvers {
		names = append(names, s.name)
	}
	times := [][]string{slices.Concat([]string{"Problem", "Constraints", "Order"}, names, []string{"Ratio"})}
	details := [][]string{append([]string{"Problem"}, names...)}
	for _, r := range rows {
		timeRow, detailRow := []string{r.name, strconv.Itoa(r.constraints), strconv.Itoa(r.order)}, []string{r.name}
		for _, result := range r.results {
			timeRow, detailRow = append(timeRow, timeCell(result)), append(detailRow, detailCell(result))
		}
		times, details = append(times, append(timeRow, ratioCell(r))), append(details, detailRow)
	}
	return strings.Join([]string{
		hardware(o),
		fmt.Sprintf("Seconds, the best of %d, with the threads in brackets. † marks a DIMACS error above %g.\n"+
			"The ratio is symcone's time over that of the fastest accurate peer.", o.runs, o.accuracy),
		table(times),
		summary(rows),
		"Peak memory in MiB / iterations / worst DIMACS error, of the same runs.",
		table(details),
	}, "\n\n") + "\n"
}

func table(rows [][]string) string {
	var lines []string
	for _, cells := range rows {
		lines = append(lines, "| "+strings.Join(cells, " | ")+" |")
	}
	rule := "|---|" + strings.Repeat("--:|", len(rows[0])-1)
	return strings.Join(slices.Insert(lines, 1, rule), "\n")
}

func timeCell(r result) string {
	if r.failure != "" {
		return r.failure
	}
	cell := fmt.Sprintf("%.3f (%d)", r.Elapsed.Seconds(), r.threads)
	if !r.accurate {
		cell += " †"
	}
	return cell
}

func detailCell(r result) string {
	if r.failure != "" {
		return absent
	}
	memory := absent
	if r.PeakBytes > 0 {
		memory = fmt.Sprintf("%.0f", float64(r.PeakBytes)/(1<<20))
	}
	return fmt.Sprintf("%s / %s / %.0e", memory, r.iterations, r.worst)
}

// ratio is NaN if no peer is accurate, and otherwise +Inf if symcone is not.
func (r row) ratio() float64 {
	fastest := math.Inf(1)
	for _, peer := range r.results[1:] {
		if peer.accurate {
			fastest = min(fastest, peer.Elapsed.Seconds())
		}
	}
	switch ours := r.results[0]; {
	case math.IsInf(fastest, 1):
		return math.NaN()
	case ours.accurate:
		return ours.Elapsed.Seconds() / fastest
	}
	return math.Inf(1)
}

func ratioCell(r row) string {
	switch ratio := r.ratio(); {
	case math.IsNaN(ratio):
		return absent
	case math.IsInf(ratio, 1):
		return "lost"
	default:
		return fmt.Sprintf("%.2f", ratio)
	}
}

func summary(rows []row) string {
	var ratios []float64
	var lost, unopposed, lines []string
	for _, r := range rows {
		switch ratio := r.ratio(); {
		case math.IsNaN(ratio):
			unopposed = append(unopposed, r.name)
		case math.IsInf(ratio, 1):
			lost = append(lost, r.name)
		default:
			ratios = append(ratios, ratio)
		}
	}
	if len(ratios) > 0 {
		lines = append(lines, fmt.Sprintf("Geometric mean of the ratio: **%.2f**, on %d of %d problems. The worst is %.2f.",
			stat.GeometricMean(ratios, nil), len(ratios), len(rows), slices.Max(ratios)))
	}
	if len(lost) > 0 {
		lines = append(lines, "Left out because a peer is accurate and symcone is not: "+strings.Join(lost, ", ")+".")
	}
	if len(unopposed) > 0 {
		lines = append(lines, "Left out because no peer is accurate: "+strings.Join(unopposed, ", ")+".")
	}
	return strings.Join(lines, "\n")
}

func hardware(o options) string {
	processor := "Unnamed processor"
	info, _ := os.ReadFile("/proc/cpuinfo") // only Linux has it
	if match := regexp.MustCompile(`model name\s*:\s*(.+)`).FindSubmatch(info); match != nil {
		processor = string(match[1])
	}
	text := fmt.Sprintf("%s, %d logical cores, %s/%s, %s.\nThreads: %d for symcone; for each peer, the better of 1 and %[6]d.",
		processor, runtime.NumCPU(), runtime.GOOS, runtime.GOARCH, runtime.Version(), o.threads)
	if core := openBLASCore(); core != "" {
		text += " The peers run with `OPENBLAS_CORETYPE=" + core + "`."
	}
	return text
}
