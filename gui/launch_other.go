//go:build !windows

package gui

import (
	"net/url"

	"fyne.io/fyne/v2"
)

// launch opens a file in the program that the system has for it.
func launch(app fyne.App, path string) error {
	return app.OpenURL(&url.URL{Scheme: "file", Path: path})
}
