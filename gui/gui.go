// Package gui is relkit's window. It shows the views of a study, and neither
// computes a result nor words a conclusion itself.
package gui

import (
	"errors"
	"fmt"
	"log"
	"os"
	"os/signal"
	"path/filepath"
	"syscall"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver"
	"fyne.io/fyne/v2/lang"
	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"relkit/gui/internal/ui"
	osfiles "relkit/internal/base/files"
)

// Run opens the window, with a file in it if path is not empty, and returns
// when it has closed. It returns an error if the window could not be opened.
func Run(app fyne.App, path string) error {
	folder, err := os.UserConfigDir()
	if err != nil {
		folder = os.TempDir()
	}
	folder = filepath.Join(folder, "relkit")
	faults := logFileIn(folder)
	faults.rotate()
	faults.catchCrashes()
	log.SetOutput(faults)

	var w *window
	if err := showWindow(func() fyne.Window {
		w = newWindow(app, folder, fyne.Do, systemDecimalMark())
		return w.frame
	}); err != nil {
		log.Print(err)
		return errors.New("the window cannot be opened: it needs a display with OpenGL 2.1")
	}
	app.Lifecycle().SetOnStarted(func() {
		w.files.OfferRecovery()
		ui.FocusFirst(w.strip)
		if path != "" {
			w.files.Open(path)
		}
	})
	quitOnHangUp(app)
	app.Run()
	w.shutDown()
	osfiles.RemoveTemporaries()
	return nil
}

// quitOnHangUp treats a closed terminal as Fyne treats the other signals.
func quitOnHangUp(app fyne.App) {
	if signal.Ignored(syscall.SIGHUP) {
		return
	}
	hungUp := make(chan os.Signal, 1)
	signal.Notify(hungUp, syscall.SIGHUP)
	go func() {
		<-hungUp
		fyne.Do(app.Quit)
	}()
}

// showWindow catches the panic by which Fyne reports a missing display.
func showWindow(create func() fyne.Window) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("opening the window: %v", cause)
		}
	}()
	frame := create()
	frame.Show()
	if !onScreen(frame) {
		return errors.New("opening the window: the system gave none")
	}
	return nil
}

// onScreen reports whether the system has made the window. Fyne only logs it
// when there is no OpenGL to make one with.
func onScreen(frame fyne.Window) bool {
	made := true
	if native, ok := frame.(driver.NativeWindow); ok {
		native.RunNative(func(context any) {
			switch c := context.(type) {
			case driver.X11WindowContext:
				made = c.WindowHandle != 0
			case driver.WindowsWindowContext:
				made = c.HWND != 0
			}
		})
	}
	return made
}

// systemDecimalMark returns the mark that the user's spreadsheet expects.
func systemDecimalMark() string {
	if message.NewPrinter(language.Make(lang.SystemLocale().String())).Sprintf("%.1f", 0.5) == "0,5" {
		return ","
	}
	return "."
}
