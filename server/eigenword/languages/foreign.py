"""The commonest words of the languages that are most often quoted in Latin letters. They give a phrase away."""

_WORDS = {
    "ca": "a al als amb aquest aquesta com de del dels el els en es és ha hi i la les més no per però que què un una",
    "cs": """a aby ale bez by byl byla bylo co do i jak jako je jsem jsou k když který na ne nebo není nie o od po pro
        pre s sa se si som tak také to už v ve z za ze že""",
    "da": """af alle at av blev da de dem den denne der det dette dig du efter eller en er et for fra få går han har
        havde hun hvad hvis hvor hvordan i ikke jeg kan kun man med meg meget men mig min mit noget nu når og også om op
        os på sig skal som så tak til ud var ved vi vil være""",
    "de": """aber alle alles als also am an auch auf aus bei bin bis bist bitte da danke dann das dass dein dem den denn
        der des dich die dies diese dieser dir doch du durch ein eine einem einen einer eines er es etwas für ganz geht
        gibt gut guten habe haben hat hatte heute hier ich ihm ihn ihnen ihr ihre im immer in ist ja jetzt kann kein
        keine können man mehr mein meine mich mir mit morgen muss nach nein nicht nichts noch nur ob oder oft ohne schon
        sehr sein seine sich sie sind so soll um und uns unter viel vom von vor war waren was weil wenn wer werden wie
        wieder will wir wird wo wurde zu zum zur über""",
    "en": """a about all an and are as at be been but by can do for from had has have he her his how i if in is it its
        me my no not of on one or our she should so than that the their there these they this to was we were what when
        which who will with would you your""",
    "es": """a al algo aquí bien como con cuando cómo de del desde donde dónde el ella en entre era es esa ese eso esta
        este esto estoy está fue gracias ha hace hasta hay la las le lo los me mi mucho muy más nada ni no nos nunca o
        para pero por porque puede que qué se ser si siempre sin sobre son soy su sus sí también te tengo tiene todo
        todos tu un una uno y ya yo él""",
    "fi": "ei ole on ja että se hän minä mutta kun niin kuin jos tai ovat oli olen voi tämä myös vain kanssa mitä nyt",
    "fr": """a ai au aussi aux avec avez avons beaucoup bien bon ça car ce cela ces cette chez comme dans de des deux
        dit donc dont du elle elles en encore est et faire fait faut il ils jamais je la le les leur lui ma mais me
        merci mes moi mon même ne ni non nos notre nous on ont ou où par pas peu peut plus pour quand que qui quoi rien
        sa sais sans se ses si son sont sous suis sur toujours tous tout toute très tu un une vie votre vous y à était
        été être""",
    "hr": "a ali bi bio da do ga i ili iz je kao koji li može na ne nije od sa sam se su što to u za će",
    "hu": "a az azt csak de egy el ez ha hogy is kell meg mert mint már nagyon nem nincs vagy van volt és én",
    "id": "ada adalah akan anda atau bisa dalam dan dapat dari dengan di ini itu ke pada saya sudah tidak untuk yang",
    "it": """a ad al alla anche che chi ci come con cosa da dal dalla degli dei del della delle di dove e ed era essere
        fa gli grazie ha hanno ho i il in io la le lo ma mai mi mia mio molto ne nel nella noi non o ogni per perché
        più può quando quello questa questo se sei sempre si sia sono sta su sua sul suo ti tutti tutto un una uno è""",
    "la": """a ab ad amet atque aut autem cum de dolor enim ergo esse est et etiam ex hic hoc id in inter ipsum me mihi
        nam ne nec nihil nisi nobis non nos nunc omnes omnia per post pro qua quae quam qui quia quid quis quo quod sed
        semper si sic sine sit sub sum sunt te tibi ut vel""",
    "nl": """aan al als ben bij daar dan dat de deze die dit door een en er geen goed haar had heb hebben heeft het hij
        hoe ik in is je kan maar me meer met mij mijn moet naar niet nog nu of om ook op over te tot uit van veel voor
        was wat we wel werd wij worden wordt ze zij zijn zo""",
    "pl": """a ale bardzo bo by był być co czy dla do go i jak jest jestem już ma mi mnie może na nie o od po przez się
        są tak tego to tylko w z za ze że""",
    "pt": """a ao aos as com como da das de do dos e ela ele em era essa esse esta este estou está eu foi há isso já
        mais mas me meu minha muito na nas no nos não o obrigado os ou para pela pelo pode por quando que se sem ser seu
        sua são também tem tudo um uma você é""",
    "ro": "a acest ai am are au ca care ce cu că de din este eu fi fost la mai nu o pe pentru se sunt să un în și",
    "sv": """att av bara de den det du där efter eller en ett från för han har hon hur här i inte jag kan man med men
        mig min mycket när och också om på sig ska som så till upp vad var vi vill är""",
    "tr": "ama ben bir bu da daha de değil gibi ile için kadar mi ne o olan olarak sen var ve veya yok çok",
}
COMMON_WORDS = {code: frozenset(words.split()) for code, words in _WORDS.items()}
ELISIONS = {
    "fr": frozenset("c d j jusqu l m n qu s t".split()),
    "it": frozenset("all c d dall dell l nell sull un".split()),
}
"""What stands before the apostrophe of "c'est" or "dell'arte"."""
