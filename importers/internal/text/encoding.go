// Package text reads the cells of delimited text, aligned text and markup.
package text

import (
	"bytes"
	"errors"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"relkit/importers/internal/words"
)

// ErrBinary reports content that is not text.
var ErrBinary = errors.New("the file is neither a spreadsheet nor text: save the data as .xlsx or .csv")

// sniffBytes is how much of a file decides its encoding and its delimiter.
const sniffBytes = 1 << 16

// Decode returns the content as UTF-8, and the name of its code page if that
// had to be guessed.
func Decode(content string) (decoded, guessed string, err error) {
	if wide := wideEncoding(content); wide != nil {
		if content, err = wide.NewDecoder().String(content); err != nil {
			return "", "", ErrBinary
		}
		if strings.HasSuffix(content, "\uFFFD") {
			return "", "", errors.New("the file is cut short in the middle of a character: copy or export it again")
		}
	}
	content, marked := strings.CutPrefix(content, "\uFEFF")
	content = strings.TrimRight(content, "\x00\x1a")
	if binary(content) {
		return "", "", ErrBinary
	}
	if utf8.ValidString(content) {
		return content, "", nil
	}
	if marked {
		return strings.ToValidUTF8(content, "\uFFFD"), "", nil
	}
	page := declaredPage(content)
	if page.encoding == nil {
		page = likeliestPage(foreignFields(content))
	}
	decoded, err = page.encoding.NewDecoder().String(content)
	return decoded, page.name, err
}

// wideEncoding recognises UTF-16 and UTF-32 by a mark, or by their zero bytes.
func wideEncoding(s string) encoding.Encoding {
	var zeros [4]int
	head := s[:min(len(s), 4096)]
	for i := range len(head) {
		if head[i] == 0 {
			zeros[i%4]++
		}
	}
	even, odd, many := zeros[0]+zeros[2], zeros[1]+zeros[3], len(head)/8
	// In UTF-32 the two high bytes are always 0, and the lowest is not.
	quads := len(head) / 4
	isUTF32 := func(highest, next, lowest int) bool {
		return quads > 1 && highest == quads && next == quads && lowest < quads
	}
	switch {
	case isUTF32(zeros[3], zeros[2], zeros[0]):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case isUTF32(zeros[0], zeros[1], zeros[3]):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case strings.HasPrefix(s, "\xff\xfe") || odd > many && odd > 4*even:
		return utf16.UTF16(utf16.LittleEndian, utf16.IgnoreBOM)
	case strings.HasPrefix(s, "\xfe\xff") || even > many && even > 4*odd:
		return utf16.UTF16(utf16.BigEndian, utf16.IgnoreBOM)
	}
	return nil
}

func binary(s string) bool {
	head := s[:min(len(s), sniffBytes)]
	controls := 0
	for i := range len(head) {
		if c := head[i]; c < '\t' || c > '\r' && c < 0x1a {
			controls++
		}
	}
	return controls > len(head)/50
}

type codePage struct {
	name     string
	encoding encoding.Encoding
	// usual reports whether a letter is common in the page's languages.
	usual func(r rune) bool
}

var declaration = regexp.MustCompile(`(?i)<[^>]*(?:charset|encoding)\s*=\s*["']?([\w-]+)`)

func declaredPage(s string) codePage {
	if m := declaration.FindStringSubmatch(s[:min(len(s), 2048)]); m != nil && !strings.HasPrefix(strings.ToLower(m[1]), "utf") {
		if e, err := htmlindex.Get(m[1]); err == nil {
			return codePage{encoding: e}
		}
	}
	return codePage{}
}

// foreignFields returns some distinct fields that hold bytes beyond ASCII. The
// separators are bytes that no East Asian character contains.
func foreignFields(s string) [][]byte {
	var fields [][]byte
	seen := map[string]bool{}
	start, foreign := 0, false
	for i := 0; i <= len(s) && len(fields) < 200; i++ {
		if i < len(s) && !strings.ContainsRune(",;\t\r\n\"<>", rune(s[i])) {
			foreign = foreign || s[i] >= utf8.RuneSelf
			continue
		}
		if field := s[start:min(i, start+400)]; foreign && !seen[field] {
			seen[field] = true
			fields = append(fields, []byte(field))
		}
		start, foreign = i+1, false
	}
	return fields
}

func among(letters string) func(rune) bool {
	return func(r rune) bool {
		return strings.ContainsRune(letters+"\u00a0°µ€£–—’“”±²³ºª", unicode.ToLower(r))
	}
}

// leading returns a test for the characters whose first byte in an encoding is
// in a range. Each East Asian standard puts its common characters together.
func leading(e encoding.Encoding, low, high, lowestSecond byte) func(rune) bool {
	return func(r rune) bool {
		b, err := e.NewEncoder().String(string(r))
		common := len(b) == 2 && b[0] >= low && b[0] <= high && b[1] >= lowestSecond
		return err == nil && common
	}
}

func codePages() []codePage {
	const western = "àáâãäçèéêëìíîïñòóôõöùúûüßœåæø"
	return []codePage{
		{"Windows-1252 (Western)", charmap.Windows1252, among(western)},
		{"Windows-1254 (Turkish)", charmap.Windows1254, among("çğıiöşüâ")},
		{"Windows-1250 (Central European)", charmap.Windows1250, among("áäčďéěíľňóôöőřšťúůüűýžąćęłńśźżăâîşţ")},
		{"Windows-1251 (Cyrillic)", charmap.Windows1251, func(r rune) bool { return r >= 'А' && r <= 'я' }},
		{"EUC-KR (Korean)", korean.EUCKR, leading(korean.EUCKR, 0xB0, 0xC8, 0xA1)},
		{"GBK (Chinese)", simplifiedchinese.GB18030, leading(simplifiedchinese.GBK, 0xA1, 0xD7, 0xA1)},
		{"Shift JIS (Japanese)", japanese.ShiftJIS, leading(japanese.ShiftJIS, 0x81, 0x98, 0)},
		{"Big5 (Chinese)", traditionalchinese.Big5, leading(traditionalchinese.Big5, 0xA1, 0xC6, 0)},
		{"EUC-JP (Japanese)", japanese.EUCJP, leading(japanese.EUCJP, 0xA1, 0xCF, 0xA1)},
		{"Mac Roman", charmap.Macintosh, among(western)},
		{"DOS 850 (Western)", charmap.CodePage850, among(western)},
		{"UTF-8, with damaged characters", utf16.UTF8, func(r rune) bool { return r != utf8.RuneError }},
	}
}

// likeliestPage returns the code page under which the fields look most like
// words, and above all like words that are known.
func likeliestPage(fields [][]byte) codePage {
	var best codePage
	bestScore := 0
	for _, page := range codePages() {
		score := 0
		for _, field := range fields {
			decoded, _ := page.encoding.NewDecoder().Bytes(field)
			score += page.score([]rune(string(decoded)))
			for word := range bytes.FieldsFuncSeq(decoded, func(r rune) bool { return r < 'A' || r == '|' }) {
				if telling(word) && words.Known(string(word)) {
					score += 20
				}
			}
		}
		if best.encoding == nil || score > bestScore {
			best, bestScore = page, score
		}
	}
	return best
}

// telling reports whether a word is evidence for its code page. Accented
// letters alone are not: any East Asian character may decode to two of them. Nor
// is another script among Latin letters, as when Süd decodes to S黡.
func telling(word []byte) bool {
	letters := utf8.RuneCount(word)
	plain := bytes.ContainsFunc(word, func(r rune) bool { return r < utf8.RuneSelf })
	otherScript := bytes.ContainsFunc(word, func(r rune) bool { return !unicode.Is(unicode.Latin, r) })
	return letters > 1 && letters < len(word) && !bytes.ContainsFunc(word, notLetter) && plain != otherScript
}

func notLetter(r rune) bool { return !unicode.IsLetter(r) }

func isPlainLetter(text []rune, i int) bool {
	return i >= 0 && i < len(text) && text[i] < utf8.RuneSelf && unicode.IsLetter(text[i])
}

func (p codePage) score(text []rune) (score int) {
	for i, r := range text {
		switch {
		case r < utf8.RuneSelf:
		case r == utf8.RuneError || unicode.IsControl(r):
			score -= 10
		case !p.usual(r):
			score -= 2
		case unicode.IsLetter(r) && !unicode.Is(unicode.Latin, r) && (isPlainLetter(text, i-1) || isPlainLetter(text, i+1)):
			score-- // another script in the middle of a Latin word
		case r >= 0x2E80:
			score += 5
		case unicode.Is(unicode.Latin, r) && i > 1 && text[i-1] >= utf8.RuneSelf && text[i-2] >= utf8.RuneSelf:
			// Three accents in a row are rare.
		default:
			score += 2
		}
	}
	return score
}
