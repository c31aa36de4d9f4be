package gui

import (
	"encoding/json"
	"io"
	"log"
	"os"
	"path/filepath"
	"slices"

	"fyne.io/fyne/v2"

	"relkit/gui/internal/ui"
	"relkit/internal/base/atomicfile"
)

var (
	smallestWindow = fyne.NewSize(960, 620)
	firstWindow    = fyne.NewSize(1280, 800)
)

// preferences are what the window remembers between runs. Fyne's own store
// rewrites its file in place, and is left empty if the process ends meanwhile.
type preferences struct {
	path string

	Appearance ui.Appearance `json:"appearance"`
	// Currency is the one that new studies start with.
	Currency   string   `json:"currency,omitempty"`
	Width      float32  `json:"width"`
	Height     float32  `json:"height"`
	OpenFolder string   `json:"open_folder,omitempty"`
	SaveFolder string   `json:"save_folder,omitempty"`
	Recent     []string `json:"recent,omitempty"`
}

// loadPreferences returns the defaults for whatever cannot be read.
func loadPreferences(folder string) *preferences {
	p := &preferences{path: filepath.Join(folder, "preferences.json"), Appearance: ui.LightAppearance, Width: firstWindow.Width, Height: firstWindow.Height}
	if data, err := os.ReadFile(p.path); err == nil {
		if err := json.Unmarshal(data, p); err != nil {
			log.Printf("reading %s: %v", p.path, err)
		}
	}
	return p
}

// save logs a failure, which loses no work and is no reason to interrupt.
func (p *preferences) save() {
	err := os.MkdirAll(filepath.Dir(p.path), 0o700)
	if err == nil {
		err = atomicfile.Write(p.path, func(w io.Writer) error { return json.NewEncoder(w).Encode(p) })
	}
	if err != nil {
		log.Print(err)
	}
}

// folder returns where a file dialog starts: where it last ended, or else
// where a file was last opened, or else at home.
func (p *preferences) folder(saving bool) string {
	home, _ := os.UserHomeDir()
	folders := []string{p.SaveFolder, p.OpenFolder, home}
	if !saving {
		folders = folders[1:]
	}
	for _, folder := range folders {
		if info, err := os.Stat(folder); err == nil && info.IsDir() {
			return folder
		}
	}
	return "."
}

func (p *preferences) addRecent(path string) {
	const kept = 8
	p.forgetRecent(path)
	p.Recent = append([]string{path}, p.Recent[:min(len(p.Recent), kept-1)]...)
	p.save()
}

func (p *preferences) forgetRecent(path string) {
	p.Recent = slices.DeleteFunc(slices.Clone(p.Recent), func(old string) bool { return old == path })
}
