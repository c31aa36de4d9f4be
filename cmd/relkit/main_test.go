//go:build linux

package main

import (
	"bufio"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"relkit/internal/base/check"
	"relkit/internal/project"
)

// binary builds the program once, into the folder that TestMain makes.
var binary func() (string, error)

func TestMain(m *testing.M) {
	folder, err := os.MkdirTemp("", "relkit")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(folder)
	binary = sync.OnceValues(func() (string, error) {
		path := filepath.Join(folder, "relkit")
		if output, err := exec.Command("go", "build", "-o", path, ".").CombinedOutput(); err != nil {
			return "", fmt.Errorf("%w: %s", err, output)
		}
		return path, nil
	})
	m.Run()
}

// desktop is a home folder and, once started, a virtual display of its own.
type desktop struct {
	*testing.T
	home, display string
}

func (d *desktop) command(name string, args ...string) *exec.Cmd {
	c := exec.CommandContext(d.Context(), name, args...)
	c.Env = []string{"HOME=" + d.home, "PATH=" + os.Getenv("PATH"), "DISPLAY=" + d.display, "LANG=C.UTF-8"}
	return c
}

func (d *desktop) relkit(args ...string) *exec.Cmd {
	path, err := binary()
	check.NoError(d, err)
	return d.command(path, args...)
}

func (d *desktop) start(c *exec.Cmd) {
	c.Cancel = func() error { return c.Process.Signal(syscall.SIGTERM) }
	c.WaitDelay = 10 * time.Second
	check.NoError(d, c.Start())
	d.Cleanup(func() { _ = c.Wait() })
}

// newDesktop skips the test without Xvfb and xdotool, except where CI is set.
func newDesktop(t *testing.T, options ...string) *desktop {
	for _, tool := range []string{"Xvfb", "xdotool"} {
		if _, err := exec.LookPath(tool); err != nil && os.Getenv("CI") == "" {
			t.Skip(err)
		}
	}
	d := &desktop{T: t, home: t.TempDir()}
	usual := []string{"-displayfd", "1", "-noreset", "-nolisten", "tcp", "-screen", "0", "1400x900x24"}
	server := d.command("Xvfb", append(usual, options...)...)
	output, err := server.StdoutPipe()
	check.NoError(t, err)
	d.start(server)
	number, err := bufio.NewReader(output).ReadString('\n')
	check.NoError(t, err)
	d.display = ":" + strings.TrimSpace(number)
	return d
}

func (d *desktop) xdotool(args ...string) string {
	output, _ := d.command("xdotool", args...).Output() // a search that finds nothing fails
	return strings.TrimSpace(string(output))
}

func (d *desktop) waitFor(what string, done func() bool) {
	d.Helper()
	for deadline := time.Now().Add(3 * time.Minute); !done(); time.Sleep(200 * time.Millisecond) {
		if time.Now().After(deadline) {
			logged, _ := os.ReadFile(filepath.Join(d.home, ".config/relkit/relkit.log"))
			d.Fatalf("gave up waiting for %s; the log holds:\n%s", what, logged)
		}
	}
}

// focus waits for a window whose title matches, and gives it the keyboard.
func (d *desktop) focus(title string) {
	d.Helper()
	d.waitFor(title, func() bool {
		return d.xdotool("search", "--onlyvisible", "--name", title, "windowfocus", "--sync", "getwindowname") != ""
	})
}

func (d *desktop) exists(pattern string) bool {
	found, _ := filepath.Glob(filepath.Join(d.home, pattern))
	return len(found) > 0
}

// acceptUntil presses Enter, through any dialogs, until a file exists.
func (d *desktop) acceptUntil(name string) {
	d.Helper()
	d.waitFor(name, func() bool {
		if d.exists(name) {
			return true
		}
		d.xdotool("key", "Return")
		return false
	})
}

const pumps = "Hours,Status\n100,F\n400,F\n900,F\n2000,F\n600,S\n"

func TestFromOpeningToExport(t *testing.T) {
	d := newDesktop(t)
	check.NoError(t, os.WriteFile(filepath.Join(d.home, "pumps.csv"), []byte(pumps), 0o644))
	window := d.relkit()
	d.start(window)
	d.focus("^relkit$")
	d.xdotool("key", "ctrl+o", "type", "pumps.csv")
	d.xdotool("key", "Return")
	d.focus("^pumps.csv")
	d.xdotool("key", "ctrl+4", "ctrl+g", "type", "1,500")
	d.focus(`^\*pumps.csv`)
	d.xdotool("key", "ctrl+e")
	d.acceptUntil("pumps report.xlsx")

	book, err := excelize.OpenFile(filepath.Join(d.home, "pumps report.xlsx"))
	check.NoError(t, err)
	defer book.Close()
	rows, err := book.GetRows(book.GetSheetName(0))
	check.NoError(t, err)
	check.Contains(t, strings.Join(slices.Concat(rows...), "\n"), "1,500")

	d.waitFor("the copy of unsaved work", func() bool { return d.exists(".config/relkit/unsaved-*.relkit") })
	check.NoError(t, window.Process.Kill())
	_ = window.Wait()
	window = d.relkit()
	d.start(window)
	d.focus("^relkit$")
	d.waitFor("the recovered work", func() bool {
		d.xdotool("key", "Return")
		return d.xdotool("search", "--name", `^\*pumps.csv`) != ""
	})
	d.xdotool("key", "ctrl+s")
	d.acceptUntil("pumps.relkit")
	saved, err := os.ReadFile(filepath.Join(d.home, "pumps.relkit"))
	check.NoError(t, err)
	s, err := project.Read(saved)
	check.NoError(t, err)
	if periods := s.Settings.Warranty.Periods; !slices.Equal(periods, []float64{1500}) {
		t.Errorf("the recovered warranty period is %v", periods)
	}
	d.focus("^pumps.relkit")
	d.xdotool("key", "ctrl+q")
	check.NoError(t, window.Wait())
	if d.exists(".config/relkit/unsaved-*") {
		t.Error("a clean exit left unsaved work behind")
	}
}

func TestFileOnTheCommandLine(t *testing.T) {
	d := newDesktop(t)
	path := filepath.Join(d.home, "pumps.csv")
	check.NoError(t, os.WriteFile(path, []byte(pumps), 0o644))
	d.start(d.relkit(path))
	d.focus("^pumps.csv")
}

func (d *desktop) expectNoWindow(reason string) {
	d.Helper()
	output, err := d.relkit().CombinedOutput()
	check.Error(d, err, "exit status 1")
	check.Contains(d, string(output), reason, "relkit-cli")
	if lines := strings.Count(string(output), "\n"); lines != 2 {
		d.Errorf("the message has %d lines:\n%s", lines, output)
	}
}

func TestNoDisplay(t *testing.T) { (&desktop{T: t, home: t.TempDir()}).expectNoWindow("no display") }

func TestNoOpenGL(t *testing.T) { newDesktop(t, "-extension", "GLX").expectNoWindow("OpenGL") }

func TestCommandsPrintNoToolkitNoise(t *testing.T) {
	d := &desktop{T: t, home: t.TempDir()}
	for _, locale := range []string{"C.UTF-8", "POSIX", "de_DE.UTF-8", "sr_RS@latin", "nonsense"} {
		c := d.relkit("examples")
		var errors strings.Builder
		c.Env, c.Stderr = append(c.Env, "LC_ALL="+locale), &errors
		output, err := c.Output()
		check.NoError(t, err)
		check.Contains(t, string(output), "windshield")
		if errors.Len() > 0 {
			t.Errorf("under %s:\n%s", locale, &errors)
		}
	}
}
