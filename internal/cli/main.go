package cli

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	"relkit/internal/base/files"
)

// grace is how long a command has to stop by itself once it is told to. One that
// waits for its input never does.
const grace = time.Second

// Main runs a command on the process's own streams, and returns its exit status.
// A signal stops it, and leaves no temporary file.
func Main(args []string) int {
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) { // as under nohup
		signals = append(signals, syscall.SIGHUP)
	}
	ctx, stop := signal.NotifyContext(context.Background(), signals...)
	defer stop()
	defer files.RemoveTemporaries()
	status := make(chan int, 1)
	go func() { status <- Run(ctx, args, Environment{Stdin: os.Stdin, Stdout: os.Stdout, Stderr: os.Stderr}) }()
	forget := context.AfterFunc(ctx, func() {
		time.Sleep(grace)
		fmt.Fprintln(os.Stderr, "relkit: cancelled")
		status <- failed
	})
	defer forget()
	return <-status
}
