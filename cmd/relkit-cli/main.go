// Command relkit-cli runs relkit's commands without the window. It needs no cgo
// and no system library.
package main

import (
	"os"

	"relkit/internal/cli"
)

func main() { os.Exit(cli.Main(os.Args[1:])) }
