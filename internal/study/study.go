// Package study holds a user's data and settings, and describes each setting. It
// computes nothing.
package study

import (
	"time"

	"relkit/importers"
)

// Study is what a project file holds. It is a value: change a copy,
// and replace its slices and pointers instead of writing through them.
type Study struct {
	Provenance Provenance
	// Book is nil when the life model is typed in without data.
	Book     *importers.Book
	Reading  importers.Options
	Settings Settings
	// ByExposure treats a plain chart of returns as a list of claims. A page sets it for its own work, and it is not saved.
	ByExposure bool
}

// Provenance says where the data came from.
type Provenance struct {
	// Name is the file's base name, or a description such as "Pasted cells".
	Name     string    `json:"name"`
	Path     string    `json:"path,omitempty"`
	SHA256   string    `json:"sha256,omitempty"`
	Modified time.Time `json:"modified,omitzero"`
	// Edited means that cells have been changed since they were read.
	Edited bool `json:"edited,omitempty"`
	// Others are the paths of further files, such as a transition matrix.
	Others []string `json:"others,omitempty"`
}

// WithoutRanges returns the study with resampling off, for a first quick answer.
func (s Study) WithoutRanges() Study {
	s.Settings.Uncertainty.Resamples = new(0)
	return s
}

// NeedError says that an analysis does not apply to the study as it stands.
type NeedError struct {
	// Need says what is missing and how to supply it.
	Need string
	// Example names an example data set to which the analysis applies.
	Example string
}

func (e *NeedError) Error() string { return e.Need }
