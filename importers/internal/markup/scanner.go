// Package markup scans XML as a stream. It is several times as fast as
// encoding/xml, keeps no more than one token, and reports a truncated document.
package markup

import (
	"bytes"
	"errors"
	"html"
	"io"
	"slices"
)

// Token is a kind of piece of XML.
type Token uint8

// The tokens. An empty element gives a Start and an End.
const (
	Done Token = iota
	Start
	End
	Text
)

// The ways in which a document is unusable.
var (
	ErrTruncated = errors.New("its XML stops before the end")
	ErrMalformed = errors.New("its XML is not well formed")
)

const (
	longestToken = 8 << 20
	deepest      = 256
)

// Scanner reads tokens. What it returns is valid only until the next.
type Scanner struct {
	r        io.Reader
	buffer   []byte
	at       int
	drained  bool
	err      error
	open     []uint32 // a hash of the name of each open element
	started  bool
	empty    bool
	name     []byte
	content  []byte // the attributes of a Start, or the characters of a Text
	verbatim bool
}

// NewScanner returns a scanner of UTF-8 XML.
func NewScanner(r io.Reader) *Scanner {
	return &Scanner{r: r, buffer: make([]byte, 0, 1<<16)}
}

// Err returns why Next gave Done, or nil at the end of a whole document.
func (s *Scanner) Err() error { return s.err }

// Is reports whether the element has that name, whatever its prefix.
func (s *Scanner) Is(name string) bool { return string(s.name) == name }

// Name returns the name of the element without its prefix.
func (s *Scanner) Name() []byte { return s.name }

// Depth returns the number of open elements.
func (s *Scanner) Depth() int { return len(s.open) }

func (s *Scanner) fill() bool {
	if s.drained || s.err != nil {
		return false
	}
	s.buffer = s.buffer[:copy(s.buffer, s.buffer[s.at:])]
	s.at = 0
	if len(s.buffer) > longestToken {
		s.err = ErrMalformed
		return false
	}
	if len(s.buffer) > cap(s.buffer)/2 {
		s.buffer = slices.Grow(s.buffer, cap(s.buffer))
	}
	before := len(s.buffer)
	for len(s.buffer) < cap(s.buffer) && !s.drained {
		n, err := s.r.Read(s.buffer[len(s.buffer):cap(s.buffer)])
		s.buffer = s.buffer[:len(s.buffer)+n]
		s.drained = err != nil
		if s.drained && !errors.Is(err, io.EOF) {
			s.err = err
			return false
		}
	}
	return len(s.buffer) > before
}

// Next returns the next token.
func (s *Scanner) Next() Token {
	if s.empty {
		s.empty, s.open = false, s.open[:len(s.open)-1]
		return End
	}
	for s.err == nil {
		rest := s.buffer[s.at:]
		n := tokenLength(rest)
		if n < 0 {
			if s.fill() {
				continue
			}
			if s.err == nil && (len(s.open) > 0 || !s.started) {
				s.err = ErrTruncated
			}
			break
		}
		s.at += n
		switch token := rest[:n]; {
		case token[0] != '<':
			s.content, s.verbatim = token, false
			return Text
		case token[1] != '!' && token[1] != '?':
			return s.tag(token[1 : n-1])
		case bytes.HasPrefix(token, []byte("<![CDATA[")):
			s.content, s.verbatim = token[9:n-3], true
			return Text
		}
	}
	return Done
}

// tokenLength returns the length of the first token, or -1 if it is not whole.
func tokenLength(b []byte) int {
	if len(b) < 2 {
		return -1
	}
	if b[0] != '<' {
		return bytes.IndexByte(b, '<')
	}
	if b[1] == '!' {
		for _, pair := range [][2]string{{"<!--", "-->"}, {"<![CDATA[", "]]>"}, {"<!", ">"}} {
			if bytes.HasPrefix(b, []byte(pair[0])) {
				if i := bytes.Index(b[len(pair[0]):], []byte(pair[1])); i >= 0 {
					return len(pair[0]) + i + len(pair[1])
				}
				break
			}
		}
		return -1
	}
	var quote byte
	for i, c := range b {
		switch {
		case c > '>':
		case quote != 0:
			if c == quote {
				quote = 0
			}
		case c == '>':
			return i + 1
		case c == '"' || c == '\'':
			quote = c
		}
	}
	return -1
}

func (s *Scanner) tag(b []byte) Token {
	b, closing := bytes.CutPrefix(b, []byte("/"))
	b, empty := bytes.CutSuffix(b, []byte("/"))
	hash, local, end := uint32(2166136261), 0, 0
	for ; end < len(b) && b[end] > ' '; end++ {
		hash = (hash ^ uint32(b[end])) * 16777619
		if b[end] == ':' {
			local = end + 1
		}
	}
	s.name, s.content = b[local:end], b[end:]
	switch last := len(s.open) - 1; {
	case closing && last >= 0 && s.open[last] == hash:
		s.open = s.open[:last]
		return End
	case closing || end == 0 || last >= deepest:
		s.err = ErrMalformed
		return Done
	}
	s.open, s.empty, s.started = append(s.open, hash), empty, true
	return Start
}

// Raw returns an attribute of a Start as it is written, whatever its prefix.
func (s *Scanner) Raw(name string) []byte {
	for b := s.content; ; {
		equals := bytes.IndexByte(b, '=')
		if equals < 0 {
			return nil
		}
		key := bytes.TrimSpace(b[:equals])
		b = bytes.TrimSpace(b[equals+1:])
		if len(b) == 0 {
			return nil
		}
		end := bytes.IndexByte(b[1:], b[0])
		if end < 0 {
			return nil
		}
		if n := len(key) - len(name); n >= 0 && string(key[n:]) == name && (n == 0 || key[n-1] == ':') {
			return b[1 : 1+end]
		}
		b = b[end+2:]
	}
}

// Attribute returns the text of an attribute of a Start.
func (s *Scanner) Attribute(name string) string { return html.UnescapeString(string(s.Raw(name))) }

// Flag reports whether an attribute is true.
func (s *Scanner) Flag(name string) bool {
	raw := s.Raw(name)
	return string(raw) == "1" || string(raw) == "true"
}

// AppendText reads up to the end of the element just started, and appends its
// text. It leaves out phonetic guides, and the spacing between runs of text.
func (s *Scanner) AppendText(text []byte) []byte {
	runs := s.Is("si") || s.Is("is")
	inside, guide := !runs, false
	for depth := s.Depth(); s.Depth() >= depth; {
		token := s.Next()
		switch {
		case token == Done:
			return text
		case token != Text && s.Is("rPh"):
			guide = token == Start
		case token != Text:
			inside = !runs || token == Start && s.Is("t") && !guide
		case !inside:
		case len(text) > longestToken:
			s.err = ErrMalformed
		case s.verbatim || bytes.IndexByte(s.content, '&') < 0:
			text = append(text, s.content...)
		default:
			text = append(text, html.UnescapeString(string(s.content))...)
		}
	}
	return text
}

// Integer reads the digits of an attribute or a value, or returns -1.
func Integer(digits []byte) int {
	if len(digits) == 0 || len(digits) > 9 {
		return -1
	}
	n := 0
	for _, c := range digits {
		if c-'0' > 9 {
			return -1
		}
		n = 10*n + int(c-'0')
	}
	return n
}
