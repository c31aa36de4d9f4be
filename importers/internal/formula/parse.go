package formula

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/xuri/efp"
)

type nodeKind uint8

const (
	constant nodeKind = iota
	reference
	operation
	call
)

// node is a part of a formula. Its text is the reference, the operator or the function.
type node struct {
	kind     nodeKind
	text     string
	constant Value
	operands []*node
}

var precedence = map[string]int{"=": 1, "<>": 1, "<": 1, "<=": 1, ">": 1, ">=": 1, "&": 2, "+": 3, "-": 3, "*": 4, "/": 4, "^": 5}

type parser struct {
	tokens []efp.Token
	failed bool
}

// parse returns an unknown constant for a formula that it cannot read.
func parse(formula string) (root *node) {
	root = &node{constant: unknown()}
	defer func() { _ = recover() }() // The tokenizer panics on some malformed formulas.
	if len(formula) > longest {
		return root
	}
	tokenizer := efp.ExcelParser()
	p := parser{tokens: tokenizer.Parse(formula)}
	whole := p.expression(1)
	if !p.failed && len(p.tokens) == 0 {
		return whole
	}
	return root
}

func (p *parser) peek() efp.Token { return cmp.Or(p.tokens[:min(1, len(p.tokens))]...) }

func (p *parser) next() efp.Token {
	token := p.peek()
	p.tokens = p.tokens[min(1, len(p.tokens)):]
	return token
}

// expression reads the operators of at least a precedence, from left to right.
func (p *parser) expression(least int) *node {
	left := p.term()
	for p.peek().TType == efp.TokenTypeOperatorInfix && precedence[p.peek().TValue] >= least {
		operator := p.next().TValue
		left = &node{kind: operation, text: operator, operands: []*node{left, p.expression(precedence[operator] + 1)}}
	}
	return left
}

// term binds a sign more tightly than a power, as spreadsheets do: -2^2 is 4.
func (p *parser) term() *node {
	scaled := func(n *node, operator string, by float64) *node {
		return &node{kind: operation, text: operator, operands: []*node{n, {constant: number(by)}}}
	}
	if token := p.peek(); token.TType == efp.TokenTypeOperatorPrefix && token.TValue == "-" {
		p.next()
		return scaled(p.term(), "*", -1)
	}
	n := p.primary()
	for p.peek().TType == efp.TokenTypeOperatorPostfix {
		p.next()
		n = scaled(n, "/", 100)
	}
	return n
}

func (p *parser) primary() *node {
	token := p.next()
	switch {
	case token.TType == efp.TokenTypeOperand:
		return operand(token)
	case token.TSubType != efp.TokenSubTypeStart:
		p.failed = true
		return &node{}
	}
	n := &node{kind: call, text: strings.TrimPrefix(strings.ToUpper(token.TValue), "_XLFN.")}
	for p.peek().TSubType != efp.TokenSubTypeStop && !p.failed {
		if len(n.operands) > 0 && p.next().TType != efp.TokenTypeArgument {
			p.failed = true
		}
		n.operands = append(n.operands, p.expression(1))
	}
	p.next()
	if token.TType == efp.TokenTypeSubexpression && len(n.operands) == 1 {
		return n.operands[0]
	}
	return n
}

func operand(token efp.Token) *node {
	switch token.TSubType {
	case efp.TokenSubTypeRange:
		return &node{kind: reference, text: token.TValue}
	case efp.TokenSubTypeText:
		return &node{constant: text(token.TValue)}
	case efp.TokenSubTypeLogical:
		return &node{constant: truth(token.TValue == "TRUE")}
	case efp.TokenSubTypeNumber:
		if x, err := strconv.ParseFloat(token.TValue, 64); err == nil {
			return &node{constant: number(x)}
		}
	}
	return &node{constant: unknown()}
}
