package xls

import (
	"encoding/binary"
	"unicode/utf16"

	"relkit/importers/internal/grid"
)

// substream passes the records between the BOF at an offset and its EOF to
// visit, without those of embedded charts, and returns their length.
func substream(stream []byte, offset int, visit func(id int, r *record) error) (int, error) {
	var r record
	for at, depth := offset, 0; ; {
		id, body, ok := recordAt(stream, at)
		if !ok || depth == 0 && id != recBOF {
			return 0, errDamaged
		}
		at += 4 + len(body)
		r = record{body: body}
		at = r.gather(stream, at)
		var err error
		switch {
		case id == recBOF:
			depth++
			if at-len(body) == 4 && r.uint(2) != 0x0600 {
				err = errOld
			}
		case id == recEOF:
			depth--
			if depth == 0 {
				return at - offset, nil
			}
		case depth == 1:
			err = visit(id, &r)
		}
		if err == nil && r.short {
			err = errDamaged
		}
		if err != nil {
			return 0, err
		}
	}
}

func recordAt(stream []byte, at int) (id int, body []byte, ok bool) {
	if at < 0 || at+4 > len(stream) {
		return 0, nil, false
	}
	end := at + 4 + int(binary.LittleEndian.Uint16(stream[at+2:]))
	return int(binary.LittleEndian.Uint16(stream[at:])), stream[at+4 : min(end, len(stream))], end <= len(stream)
}

// record reads the body of a record and of those that continue it.
type record struct {
	body      []byte
	continued [][]byte
	// short says that something was read beyond the end.
	short bool
}

// gather adds the parts that continue the record from an offset on, and returns where they end.
func (r *record) gather(stream []byte, at int) int {
	for {
		id, more, ok := recordAt(stream, at)
		if !ok || id != recContinue {
			return at
		}
		r.continued, at = append(r.continued, more), at+4+len(more)
	}
}

func (r *record) empty() bool { return len(r.body) == 0 && len(r.continued) == 0 }

// advance moves to the next part, and reports whether there is one.
func (r *record) advance() bool {
	if len(r.continued) == 0 {
		r.short = true
		return false
	}
	r.body, r.continued = r.continued[0], r.continued[1:]
	return true
}

func (r *record) bits(size int) (n uint64) {
	for i := range size {
		for len(r.body) == 0 {
			if !r.advance() {
				return 0
			}
		}
		n |= uint64(r.body[0]) << (8 * i)
		r.body = r.body[1:]
	}
	return n
}

// uint reads an integer of up to four bytes.
func (r *record) uint(size int) int { return int(r.bits(size) & (1<<31 - 1)) }

func (r *record) skip(n int) {
	for n > len(r.body) {
		n, r.body = n-len(r.body), nil
		if !r.advance() {
			return
		}
	}
	r.body = r.body[n:]
}

// text reads a string of that many characters, from its flags on. Each part
// of a continued string says anew whether its characters take two bytes.
func (r *record) text(length int) string {
	const wide, phonetic, rich = 1, 4, 8
	flags, trailer := r.uint(1), 0
	if flags&rich != 0 {
		trailer += 4 * r.uint(2)
	}
	if flags&phonetic != 0 {
		trailer += r.uint(4)
	}
	var units []uint16
	for len(units) < length && !r.short {
		if len(r.body) == 0 && r.advance() {
			flags = r.uint(1)
		}
		units = append(units, uint16(r.uint(1+flags&wide)))
	}
	r.skip(trailer)
	return grid.Trim(string(utf16.Decode(units)))
}
