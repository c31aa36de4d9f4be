// Package project reads and writes .relkit files, which hold a whole study:
// its cells, how they were read, and every setting. docs/project-file.md
// describes the format.
package project

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"

	"relkit/importers"
	"relkit/internal/study"
)

// Extension ends the name of a project file.
const Extension = ".relkit"

const (
	signature = "relkit-project "
	version   = 2
	// unpackedLimit lies above the stored size of any book that can be opened.
	unpackedLimit = 4 << 30
	// headLimit leaves room for a list of ten million skipped rows.
	headLimit = 128 << 20
)

// ErrDamaged is the error for a project file that was cut short or altered.
var ErrDamaged = errors.New("the project file is damaged; open a backup, or the spreadsheet that it came from")

// head is all of a study but its cells.
type head struct {
	Provenance study.Provenance  `json:"source"`
	Reading    importers.Options `json:"reading"`
	Settings   study.Settings    `json:"settings"`
	Cells      bool              `json:"cells"`
}

// Is reports whether data starts as a project file of any version does. The
// first 64 bytes are enough.
func Is(data []byte) bool { return bytes.HasPrefix(data, []byte(signature)) }

// Write writes a study as a project file.
func Write(w io.Writer, s study.Study) error {
	if _, err := fmt.Fprintf(w, "%s%d\n", signature, version); err != nil {
		return err
	}
	packed, err := gzip.NewWriterLevel(w, gzip.BestSpeed)
	if err != nil {
		return err
	}
	if err := json.NewEncoder(packed).Encode(head{s.Provenance, s.Reading, s.Settings, s.Book != nil}); err != nil {
		return err
	}
	if s.Book != nil {
		if _, err := s.Book.WriteTo(packed); err != nil {
			return err
		}
	}
	return packed.Close()
}

// Read returns the study in a project file.
func Read(data []byte) (study.Study, error) {
	if !Is(data) {
		return study.Study{}, errors.New("this is not a relkit project file")
	}
	number, body, _ := bytes.Cut(data[len(signature):], []byte("\n"))
	found, err := strconv.Atoi(string(number))
	if err != nil || found < 1 {
		return study.Study{}, ErrDamaged
	}
	if found > version {
		return study.Study{}, fmt.Errorf("the project was saved by a newer relkit (format %d; this one reads up to %d); update relkit to open it", found, version)
	}
	s, err := unpack(body)
	if err != nil {
		return study.Study{}, fmt.Errorf("%w (%w)", ErrDamaged, err)
	}
	return s, nil
}

func unpack(body []byte) (study.Study, error) {
	unpacked, err := gzip.NewReader(bytes.NewReader(body))
	if err != nil {
		return study.Study{}, err
	}
	limited := &io.LimitedReader{R: unpacked, N: headLimit}
	in := bufio.NewReaderSize(limited, 1<<16)
	line, err := in.ReadBytes('\n')
	if err != nil {
		return study.Study{}, err
	}
	var h head
	decoder := json.NewDecoder(bytes.NewReader(line))
	// A setting that was ignored would silently change the numbers.
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&h); err != nil {
		return study.Study{}, err
	}
	s := study.Study{Provenance: h.Provenance, Reading: h.Reading, Settings: h.Settings}
	limited.N = unpackedLimit
	if h.Cells {
		if s.Book, err = importers.ReadBook(in); err != nil {
			return study.Study{}, err
		}
	}
	// Reading to the end is what verifies the checksum.
	if _, err := in.ReadByte(); !errors.Is(err, io.EOF) {
		return study.Study{}, errors.New("its checksum does not match")
	}
	return s, nil
}
