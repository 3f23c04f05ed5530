package main

import (
	"os"
	"runtime"
	"runtime/debug"
)

// firstHeapPercent puts off the first collection from 4 to 16 MiB.
const firstHeapPercent = 400

// deferFirstCollection spares a small problem the collector, which would take a
// twentieth of its time. A GOGC of the user's stands.
func deferFirstCollection() {
	if os.Getenv("GOGC") == "" {
		usual := debug.SetGCPercent(firstHeapPercent)
		runtime.AddCleanup(new(*byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
	}
}
