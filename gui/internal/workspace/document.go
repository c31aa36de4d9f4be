package workspace

import "relkit/internal/study"

const undoSteps = 200

// Document is a study with its undo history.
type Document struct {
	// Path is the project file, or empty if there is none yet.
	Path string

	history []revision
	at      int
	// last is the highest revision so far; saved is the one on disk.
	last, saved int
	// merging is the key of the last change, while more may join it.
	merging string
}

type revision struct {
	study.Study
	number int
}

// NewDocument returns a document that can be opened again as it is, and so needs no
// saving until it changes.
func NewDocument(s study.Study) *Document {
	return &Document{history: []revision{{s, 1}}, last: 1, saved: 1}
}

// MarkUnsaved records that the study exists nowhere else.
func (d *Document) MarkUnsaved() { d.saved = 0 }

// Study returns the present study.
func (d *Document) Study() study.Study { return d.history[d.at].Study }

// Revision identifies the present study among this document's.
func (d *Document) Revision() int { return d.history[d.at].number }

// Change makes s the present study. Changes in a row with the same key, unless
// it is empty, are undone as one: the keystrokes of a number, for example.
func (d *Document) Change(key string, s study.Study) {
	if key == "" || key != d.merging {
		d.at++
	}
	d.last++
	d.history, d.merging = append(d.history[:d.at], revision{s, d.last}), key
	if d.at > undoSteps {
		d.history[0] = revision{}
		d.history, d.at = d.history[1:], d.at-1
	}
}

// Seal keeps the next change apart from the last.
func (d *Document) Seal() { d.merging = "" }

// CanUndo reports whether there is a change to undo.
func (d *Document) CanUndo() bool { return d.at > 0 }

// CanRedo reports whether there is an undone change.
func (d *Document) CanRedo() bool { return d.at < len(d.history)-1 }

// Undo goes back one change, if it can.
func (d *Document) Undo() { d.at, d.merging = max(d.at-1, 0), "" }

// Redo goes forward one change, if it can.
func (d *Document) Redo() { d.at, d.merging = min(d.at+1, len(d.history)-1), "" }

// Saved records that a revision has been written to a project file.
func (d *Document) Saved(revision int, path string) { d.saved, d.Path, d.merging = revision, path, "" }

// Unsaved reports whether closing the document would lose work.
func (d *Document) Unsaved() bool { return d.Revision() != d.saved }
