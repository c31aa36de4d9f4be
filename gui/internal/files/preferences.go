package files

import (
	"encoding/json"
	"io"
	"log"
	"os"
	"path/filepath"
	"slices"

	"relkit/gui/internal/ui"
	"relkit/internal/base/atomicfile"
	"relkit/internal/study"
)

// Preferences are what the window remembers between runs. Fyne's own store
// rewrites its file in place, and is left empty if the process ends meanwhile.
type Preferences struct {
	path string

	Appearance ui.Appearance `json:"appearance"`
	// Currency is the one that new studies start with.
	Currency   string   `json:"currency,omitempty"`
	Width      float32  `json:"width"`
	Height     float32  `json:"height"`
	OpenFolder string   `json:"open_folder,omitempty"`
	SaveFolder string   `json:"save_folder,omitempty"`
	Recent     []string `json:"recent,omitempty"`
	// Readings has the latest first.
	Readings []study.KeptReading `json:"readings,omitempty"`
}

// LoadPreferences returns the defaults for whatever cannot be read.
func LoadPreferences(folder string) *Preferences {
	p := &Preferences{path: filepath.Join(folder, "preferences.json"), Appearance: ui.LightAppearance, Width: 1280, Height: 800}
	if data, err := os.ReadFile(p.path); err == nil {
		if err := json.Unmarshal(data, p); err != nil {
			log.Printf("reading %s: %v", p.path, err)
		}
	}
	return p
}

// Save logs a failure, which loses no work and is no reason to interrupt.
func (p *Preferences) Save() {
	err := os.MkdirAll(filepath.Dir(p.path), 0o700)
	if err == nil {
		err = atomicfile.Write(p.path, func(w io.Writer) error { return json.NewEncoder(w).Encode(p) })
	}
	if err != nil {
		log.Print(err)
	}
}

func (p *Preferences) addRecent(path string) {
	const kept = 8
	p.forgetRecent(path)
	p.Recent = append([]string{path}, p.Recent[:min(len(p.Recent), kept-1)]...)
	p.Save()
}

func (p *Preferences) forgetRecent(path string) {
	p.Recent = slices.DeleteFunc(slices.Clone(p.Recent), func(old string) bool { return old == path })
}
