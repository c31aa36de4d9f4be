// Command relkit opens the window. Given a command, it runs that instead.
package main

import (
	"errors"
	"os"
	"runtime"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/app"

	_ "relkit/cmd/relkit/internal/quiet"
	"relkit/gui"
	"relkit/internal/cli"
	"relkit/internal/version"
)

const appID = "app.relkit"

func main() { os.Exit(run(os.Args[1:])) }

func run(args []string) int {
	if cli.IsCommand(args) {
		return cli.Main(args)
	}
	path := ""
	if len(args) > 0 {
		path = args[0]
	}
	if err := openWindow(path); err != nil {
		alert("relkit: " + err.Error() + ".\nrelkit-cli runs every analysis, and writes the workbook, without a window: try relkit-cli --help.")
		return 1
	}
	return 0
}

func openWindow(path string) error {
	if runtime.GOOS != "windows" && runtime.GOOS != "darwin" && os.Getenv("DISPLAY") == "" && os.Getenv("WAYLAND_DISPLAY") == "" {
		return errors.New("there is no display to open the window on")
	}
	// A plain go build does not embed FyneApp.toml.
	app.SetMetadata(fyne.AppMetadata{ID: appID, Name: "relkit", Version: version.Number, Migrations: map[string]bool{"fyneDo": true}})
	return gui.Run(app.NewWithID(appID), path)
}
