package files

import "golang.org/x/sys/windows"

// launch opens a file in the program that the system has for it. The shell gets
// the path itself, since it misreads the escapes in a URL such as C:/Users/M%C3%BCller.
func launch(path string) error {
	name, err := windows.UTF16PtrFromString(path)
	if err != nil {
		return err
	}
	return windows.ShellExecute(0, nil, name, nil, nil, windows.SW_SHOWNORMAL)
}
