package cli_test

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"relkit/internal/base/check"
)

var (
	consoleBlock = regexp.MustCompile("(?s)```console\n(.*?)```")
	csvBlock     = regexp.MustCompile("(?s)`([\\w-]+\\.csv)`[^`]*:\n\n```csv\n(.*?)```")
)

func manual(t *testing.T) map[string]string {
	paths, err := filepath.Glob("../../docs/*.md")
	check.NoError(t, err)
	pages := map[string]string{}
	for _, path := range append(paths, "../../README.md") {
		text, err := os.ReadFile(path)
		check.NoError(t, err)
		pages[filepath.Base(path)] = string(text)
	}
	return pages
}

func squeezed(text string) string { return strings.Join(strings.Fields(text), " ") }

// TestCommandsInTheManual page's commands run in order in an empty folder, which holds the CSV files
// that the page shows. Every line shown must be in the output; "..." stands for
// lines left out.
func TestCommandsInTheManual(t *testing.T) {
	for name, page := range manual(t) {
		t.Run(name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			for _, file := range csvBlock.FindAllStringSubmatch(page, -1) {
				check.NoError(t, os.WriteFile(file[1], []byte(file[2]), 0o600))
			}
			for _, block := range consoleBlock.FindAllStringSubmatch(page, -1) {
				for _, session := range strings.Split("\n"+strings.ReplaceAll(block[1], "\\\n", " "), "\n$ ")[1:] {
					command, shown, _ := strings.Cut(session, "\n")
					checkShown(t, command, shown)
				}
			}
		})
	}
}

func checkShown(t *testing.T, command, shown string) {
	command, target, redirected := strings.Cut(command, " > ")
	stdout, stderr, status := run(t, words(command)[1:]...)
	if refusal := strings.Contains(shown, "relkit: "); refusal != (status != 0) {
		t.Errorf("%s: status %d: %s", command, status, stderr)
	}
	if redirected {
		check.NoError(t, os.WriteFile(target, []byte(stdout), 0o600))
	}
	output := squeezed(stderr + stdout)
	for line := range strings.Lines(shown) {
		for part := range strings.SplitSeq(line, "...") {
			if !strings.Contains(output, squeezed(part)) {
				t.Errorf("%s does not print %q, but:\n%s%s", command, squeezed(part), stderr, stdout)
				return
			}
		}
	}
}

var (
	listedCommand = regexp.MustCompile(`(?m)^  ([a-z]+)  +[A-Z]`)
	helpExample   = regexp.MustCompile(`Examples:\n  relkit (.*)\n`)
	listedFlag    = regexp.MustCompile(`(?m)^ +(?:-\w, )?(--[a-z-]+)`)
)

func TestEveryCommandHasAWorkingExampleAndDocumentedFlags(t *testing.T) {
	reference := manual(t)["command-line.md"]
	t.Chdir(t.TempDir())
	help, _, _ := run(t, "--help")
	commands := listedCommand.FindAllStringSubmatch(help, -1)
	if len(commands) < 13 {
		t.Fatalf("only %d commands are listed:\n%s", len(commands), help)
	}
	for _, listed := range commands {
		name := listed[1]
		if slices.Contains([]string{"help", "completion"}, name) {
			continue
		}
		help, _, _ := run(t, name, "--help")
		example := helpExample.FindStringSubmatch(help)
		if example == nil {
			t.Errorf("%s has no example", name)
		} else if stdout, stderr, status := run(t, words(example[1])...); status != 0 || stdout == "" {
			t.Errorf("%s: status %d: %s", example[1], status, stderr)
		}
		for _, flag := range listedFlag.FindAllStringSubmatch(help, -1) {
			if !strings.Contains(reference, "`"+flag[1]) && (name != "report" || !strings.Contains(flag[1][2:], "-")) {
				t.Errorf("docs/command-line.md does not list %s of %s", flag[1], name)
			}
		}
	}
}
