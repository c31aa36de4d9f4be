package files

import (
	"cmp"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"relkit/gui/internal/ui"
	"relkit/internal/project"
)

const readableExtensions = ".xlsx .xlsm .xls .csv .tsv .txt .dat .htm .html " + project.Extension

type folderEntry struct {
	name     string
	isFolder bool
	modified time.Time
}

// listFolder returns the folders, and then the files with one of the
// extensions. Without any, it returns hidden and other files too.
func listFolder(folder string, extensions []string) ([]folderEntry, error) {
	found, err := os.ReadDir(folder)
	slices.SortFunc(found, func(a, b os.DirEntry) int { return cmp.Compare(strings.ToLower(a.Name()), strings.ToLower(b.Name())) })
	var folders, files []folderEntry
	for _, entry := range found {
		name := entry.Name()
		if extensions != nil && (strings.HasPrefix(name, ".") || strings.HasPrefix(name, "~$")) {
			continue
		}
		switch info, err := os.Stat(filepath.Join(folder, name)); {
		case err != nil: // a broken link
		case info.IsDir():
			folders = append(folders, folderEntry{name, true, info.ModTime()})
		case extensions == nil || slices.Contains(extensions, strings.ToLower(filepath.Ext(name))):
			files = append(files, folderEntry{name, false, info.ModTime()})
		}
	}
	return append(folders, files...), err
}

func folderTable(entries []folderEntry) ui.Table {
	return ui.Table{
		Rows: len(entries), Columns: 2,
		Heading: func(column int) ui.Cell {
			return ui.Cell{Text: []string{"Name", "Modified"}[column], Style: ui.Caption}
		},
		Cell: func(row, column int) ui.Cell {
			switch e := entries[row]; {
			case column == 1:
				return ui.Cell{Text: e.modified.Format("2006-01-02 15:04"), Style: ui.Caption}
			case e.isFolder:
				return ui.Cell{Text: e.name + string(filepath.Separator), Style: ui.Strong.In(ui.Accent)}
			default:
				return ui.Cell{Text: e.name, Style: ui.Body}
			}
		},
	}
}

// usualFolders returns those of the usual starting places that exist.
func usualFolders() []ui.Option {
	home, _ := os.UserHomeDir()
	places := []ui.Option{{Value: home, Label: "Home"}}
	for _, name := range []string{"Desktop", "Documents", "Downloads", "OneDrive"} {
		places = append(places, ui.Option{Value: filepath.Join(home, name), Label: name})
	}
	if runtime.GOOS == "windows" {
		for drive := 'C'; drive <= 'Z'; drive++ {
			places = append(places, ui.Option{Value: string(drive) + `:\`, Label: string(drive) + ":"})
		}
	} else {
		places = append(places, ui.Option{Value: "/", Label: "Computer"})
	}
	return slices.DeleteFunc(places, func(p ui.Option) bool {
		_, err := os.Stat(p.Value)
		return err != nil
	})
}

// resolvePath reads a typed name within a folder, with ~ for the home folder.
func resolvePath(folder, name string) string {
	if home, err := os.UserHomeDir(); err == nil && (name == "~" || strings.HasPrefix(name, "~/")) {
		return filepath.Join(home, name[1:])
	}
	if filepath.IsAbs(name) {
		return filepath.Clean(name)
	}
	return filepath.Join(folder, name)
}
