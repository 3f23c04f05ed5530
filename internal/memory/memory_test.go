package memory

import (
	"fmt"
	"testing"
)

func ExampleCheck() {
	fmt.Println(Check("the matrix", 3<<30, 1<<30))
	// Output: the matrix needs about 3 GiB of memory, and the limit is 1 GiB
}

func TestCheckAsksTheMachine(t *testing.T) {
	if err := Check("a little", smallNeed+1, 0); err != nil {
		t.Error(err)
	}
	if Check("an exabyte", 1e18, 0) == nil {
		t.Error("an exabyte was granted")
	}
}
