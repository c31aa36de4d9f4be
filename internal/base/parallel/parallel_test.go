package parallel

import (
	"fmt"
	"testing"

	"relkit/internal/base/check"
)

func TestEachReportsTheFirstFailure(t *testing.T) {
	err := Each(t.Context(), 1000, nil, func(i int) error {
		if i >= 400 {
			return fmt.Errorf("piece %d failed", i)
		}
		return nil
	})
	check.Error(t, err, "piece 400 ")
}

func TestAPanicReachesTheCaller(t *testing.T) {
	defer func() {
		if r := recover(); r != "broken" {
			t.Errorf("recovered %v", r)
		}
	}()
	_ = Each(t.Context(), 10, nil, func(int) error { panic("broken") })
}
