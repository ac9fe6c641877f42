" The language server's semantic tokens tell the kinds of names apart.

if exists('b:current_syntax')
  finish
endif
let b:current_syntax = 'source'

syntax keyword sourceDeclaration const let function
syntax keyword sourceConditional if else
syntax keyword sourceRepeat while for
syntax keyword sourceStatement return break continue debugger
syntax keyword sourceInclude import export default
syntax keyword sourceBoolean true false
syntax keyword sourceConstant null undefined NaN Infinity

syntax match sourceFunction /\<\K\k*\ze\s*(/
" These two are keywords only in an import or an export.
syntax match sourceInclude /\<from\ze\s*["']\|\<as\ze\s\+\K/
syntax match sourceOperator /[-+*/%<>!=?:]\|&&\|||\|\.\.\./
syntax match sourceNumber /\v(<\d+\.?\d*|\k@<!\.\d+)([eE][+-]?\d+)?/
syntax match sourceNumber /\v<0([xX]\x+|[oO]\o+|[bB][01]+)/

syntax match sourceEscape /\v\\(x\x{2}|u\x{4}|u\{\x+\}|.)/ contained
syntax region sourceString start=/\z(["']\)/ skip=/\\\_./ end=/\z1\|$/ contains=sourceEscape
syntax region sourceString start=/`/ skip=/\\./ end=/`/ contains=sourceEscape

syntax keyword sourceTodo TODO FIXME contained
syntax match sourceComment "//.*" contains=sourceTodo,@Spell
syntax region sourceComment start="/\*" end="\*/" contains=sourceTodo,@Spell

syntax sync minlines=200

highlight default link sourceDeclaration Keyword
highlight default link sourceConditional Conditional
highlight default link sourceRepeat Repeat
highlight default link sourceStatement Statement
highlight default link sourceInclude Include
highlight default link sourceBoolean Boolean
highlight default link sourceConstant Constant
highlight default link sourceFunction Function
highlight default link sourceOperator Operator
highlight default link sourceNumber Number
highlight default link sourceEscape SpecialChar
highlight default link sourceString String
highlight default link sourceTodo Todo
highlight default link sourceComment Comment
