// Package check holds the assertions that the tests share.
package check

import (
	"math"
	"strings"
)

// T is the part of testing.TB that the assertions use.
type T interface {
	Helper()
	Errorf(format string, args ...any)
	Fatalf(format string, args ...any)
}

// Absolute fails the test unless got is within the tolerance of want.
func Absolute(t T, what string, got, want, tolerance float64) {
	t.Helper()
	if near := got == want || math.Abs(got-want) <= tolerance; !near {
		t.Errorf("%s = %.12g, want %.12g within %.2g", what, got, want, tolerance)
	}
}

// Relative fails the test unless got is within tolerance·|want| of want.
func Relative(t T, what string, got, want, tolerance float64) {
	t.Helper()
	if math.IsInf(want, 0) {
		tolerance = 0
	} else {
		tolerance *= math.Abs(want)
	}
	Absolute(t, what, got, want, tolerance)
}

// NoError stops the test at an error.
func NoError(t T, err error) {
	t.Helper()
	if err != nil {
		t.Fatalf("unexpected error: %v", err)
	}
}

// Error fails the test unless there is an error that holds each of the words.
func Error(t T, err error, words ...string) {
	t.Helper()
	if err == nil {
		t.Errorf("no error, want one that says %q", words)
		return
	}
	Contains(t, err.Error(), words...)
}

// Contains fails the test unless the text holds each of the words.
func Contains(t T, text string, words ...string) {
	t.Helper()
	for _, word := range words {
		if !strings.Contains(text, word) {
			t.Errorf("%q does not say %q", text, word)
		}
	}
}
