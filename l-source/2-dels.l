
SECTION DELS,//System words, messages and tables//

//The system words form one chain, which MCALTER follows. Each takes two lines: its link and//
//the room that it has, then a node as DEFSUBS draws it, with its spelling last.//

/+ DELIMITERS OF THE OPERATION MACROS: ALTERNATIVE, SUCCESSOR, TIE, SPELLING +/

[SYSTEM]	DC RL(DAS-OF(2*LNM)),OF(4*LCH)
[DVARS]	DC RL(DAS),RL(DAS),0,LID[VARS]
	DC RL(DSSAS-OF(2*LNM)),OF(2*LCH)
[DAS]	DC RL(DSSAS),RL(DLINE),0,LID[AS]
	DC RL(DIF-OF(2*LNM)),OF(4*LCH)
[DSSAS]	DC ENDCHN,RL(DLINE),0,LID[SSAS]

	DC RL(DUNLES-OF(2*LNM)),OF(2*LCH)
[DIF]	DC RL(DUNLES),RL(DGE),0,LID[IF]
	DC RL(DGE-OF(2*LNM)),OF(6*LCH)
[DUNLES]	DC RL(DLINE),RL(DGE),0,LID[UNLESS]
	DC RL(DGR-OF(2*LNM)),OF(2*LCH)
[DGE]	DC RL(DGR),RL(DLINE),0,LID[GE]
	DC RL(DEN-OF(2*LNM)),OF(2*LCH)
[DGR]	DC RL(DEN),RL(DLINE),0,LID[GR]
	DC RL(DBC-OF(2*LNM)),OF(2*LCH)
[DEN]	DC RL(DBC),RL(DLINE),0,LID[EN]
	DC RL(DEQUAL-OF(2*LNM)),OF(2*LCH)
[DBC]	DC RL(DEQUAL),RL(DLINE),0,LID[BC]
	DC RL(DTO-OF(2*LNM)),OF(LCH)
[DEQUAL]	DC ENDCHN,RL(DLINE),0,LID[=]

	DC RL(DSUB1-OF(2*LNM)),OF(2*LCH)
[DTO]	DC ENDCHN,RL(DLINE),0,LID[TO]

	DC RL(DSUB2-OF(2*LNM)),OF(LCH)
[DSUB1]	DC ENDCHN,RL(DSUB2),0,LID[,]
	DC RL(DCLOSE-OF(2*LNM)),OF(LCH)
[DSUB2]	DC ENDCHN,RL(DCLOSE),0,LID[,]
	DC RL(DCOMMA-OF(2*LNM)),OF(LCH)
[DCLOSE]	DC ENDCHN,ENDCHN,0,LID[)]

	DC RL(DLINE-OF(2*LNM)),OF(LCH)
[DCOMMA]	DC RL(DLINE),RL(DLINE),0,LID[,]
	DC RL(NODEWD),OF(LCH)
[DLINE]	DC ENDCHN,ENDCHN,0,LID[$]

/+ KEYWORDS OF REPRESENTATIONS: TOKEN, THE CHARACTER MEANT, ITS TIE, SPELLING +/

[NODEWD]	DC RL(KEYS),OF(LCH)
	DC 2,0,0,OF(LCH)
[CNODE]	DC 'N'

[KEYS]	DC RL(KTAB-OF(2*LNM)),OF(5*LCH)
	DC 1,RL(CSPACE),0,LID[SPACE]
	DC RL(KNL-OF(2*LNM)),OF(3*LCH)
[KTAB]	DC 1,RL(CTAB),0,LID[TAB]
	DC RL(KSL-OF(2*LNM)),OF(2*LCH)
[KNL]	DC 1,RL(CLINE),0,LID[NL]
	DC RL(KSPACS-OF(2*LNM)),OF(2*LCH)
[KSL]	DC 1,RL(CSTART),0,LID[SL]
	DC RL(KWITH-OF(2*LNM)),OF(6*LCH)
[KSPACS]	DC 1,RL(CSPACE),2,LID[SPACES]
	DC RL(KWITHS-OF(2*LNM)),OF(4*LCH)
[KWITH]	DC 6,0,0,LID[WITH]
	DC RL(KOPT-OF(2*LNM)),OF(5*LCH)
[KWITHS]	DC 7,0,0,LID[WITHS]
	DC RL(KOR-OF(2*LNM)),OF(3*LCH)
[KOPT]	DC 3,0,0,LID[OPT]
	DC RL(KALL-OF(2*LNM)),OF(2*LCH)
[KOR]	DC 4,0,0,LID[OR]
	DC ENDCHN,OF(3*LCH)
[KALL]	DC 5,0,0,LID[ALL]

[CSPACE]	DC ' '
[CTAB]	DC MDTAB
[CLINE]	DC '$'
[CSTART]	DC MDSL

/+ MESSAGES +/

//SAY fills in these signs://
//    #  NUMBER, and NUMB2 the second time    &  the name NAMEPT              //
//    @  the text from TEXPT, quoted          *  the noun for that name's kind//

[TERROR]	DC LID[$$Error(s)$]
[TVALUE]	DC LID[Argument # has illegal value, viz "@"]
[TELEM]	DC LID[@# is illegal macro element]
[TOVER]	DC LID[Arithmetic overflow]
[TMACRO]	DC LID[Macro]
[TINSRT]	DC LID[Insert]
[TABAND]	DC LID[ & aborted due to above error$$]
[TDELIM]	DC LID[Delimiter ]
[TOR]	DC LID[ or ]
[TUNMET]	DC LID[ of * &]
[TLABEL]	DC LID[Label # referenced]
[TLOST]	DC LID[ in line # of current text not found$]
[TTWICE]	DC LID[Label # is multiply-defined]
[TSTRAY]	DC LID[Illegal macro name after warning, viz "@"]
[TFULL]	DC LID[Process aborted for lack of storage]
[TMAYBE]	DC LID[ possibly due to$]
[TQUOTA]	DC LID[$Debugging file lines quota exhausted$$]
[TNOSTR]	DC LID[$S10 has illegal value, viz "#"]
[TNOREW]	DC LID[$Cannot rewind input stream]
[TNOGET]	DC LID[$Error while reading input stream #]
[TNOPUT]	DC LID[$Error while writing to output file #]
[TNOLST]	DC LID[$Error while writing to the listing file]
[TFATAL]	DC LID[Process aborted due to above error$]

[TWHERE]	DC LID[$$detected in$]
[TLINE]	DC LID[line # of ]
[TLINES]	DC LID[lines # to # of ]
[TSOURC]	DC LID[source text$$]
[TARGOF]	DC LID[argument]
[TDELOF]	DC LID[delimiter]
[TEVAL]	DC LID[ # of * & evaluated in$]
[TARGS]	DC LID[* & with arguments]
[TNOARG]	DC LID[* & with no arguments]
[TARG]	DC LID[$  #) @]
[TFROM]	DC LID[$called from$]
[TNULL]	DC LID[(null)]
[TCUT]	DC LID[  ---  ]
[TOPEN]	DC LID[(]
[TCLOSE]	DC LID[)]
[TSTART]	DC '(SL)'

[TKIND]	DC LID[$Defined ]
[TKINDS]	DC LID[s:$]
[TNAME]	DC LID[  &$]
[TEND]	DC LID[$At end of process: # line]
[TCALLS]	DC LID[, # call]
[TMANY]	DC LID[s]
[TLIST]	DC '.   '

//By KIND.//
[NOUNS]	DC LID[stop marker],LID[skip],LID[insert],LID[macro],LID[warning marker]
//The order in which PRENV lists the kinds. 5 ends it.//
[ORDER]	DC 3,2,1,4,0,5

[TSET]	DC '--set'
[TSETUP]	DC '--SET'
[THELP]	DC '--help'

/+ TABLES +/

//For each input stream, its file and its state: 0, 1 just after a carriage return, 2 ended.//
[INTAB]	DC 0,0,0,0,0,0,0,0,0,0
//The output files.//
[OUTTAB]	DC 1,0,0,0

	HETABLES

ENDSECT DELS
