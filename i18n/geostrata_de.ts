<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1" language="de" sourcelanguage="en">
<extra-origin>Model-translated. No native speaker has checked it.</extra-origin>
<context>
    <name>Geostrata</name>
    <message>
        <source>Comparing {table}</source>
        <translation>{table} wird verglichen</translation>
    </message>
    <message>
        <source>Your edits are safe meanwhile.</source>
        <translation>Ihre Änderungen bleiben derweil erhalten.</translation>
    </message>
    <message>
        <source>{table} has edits that its history lacks. The owner records them with "geostrata refresh".</source>
        <translation>{table} hat Änderungen, die in der Historie fehlen. Der Eigentümer erfasst sie mit „geostrata refresh“.</translation>
    </message>
    <message>
        <source>Edits that were not recorded when they were made</source>
        <translation>Änderungen, die nicht sofort erfasst wurden</translation>
    </message>
    <message>
        <source>The function {name} is missing or altered, or open to everyone.</source>
        <translation>Die Funktion {name} fehlt, wurde geändert oder steht allen offen.</translation>
    </message>
    <message>
        <source>The trigger {name} on {table} is missing, altered or foreign.</source>
        <translation>Der Trigger {name} auf {table} fehlt, wurde geändert oder ist fremd.</translation>
    </message>
    <message>
        <source>This schema was historized as {schema}. Give it that name again.</source>
        <translation>Dieses Schema wurde als {schema} historisiert. Geben Sie ihm wieder diesen Namen.</translation>
    </message>
    <message>
        <source>schema</source>
        <translation>Schema</translation>
    </message>
    <message>
        <source>The schema "{schema}" is not versioned. Historize it first.</source>
        <translation>Das Schema „{schema}“ ist nicht versioniert. Historisieren Sie es zuerst.</translation>
    </message>
    <message>
        <source>Your database role may not read the history of "{schema}". Its owner allows that with "Permissions" in QGIS, or "geostrata grant".</source>
        <translation>Ihre Datenbankrolle darf die Historie von „{schema}“ nicht lesen. Der Eigentümer erlaubt das mit „Berechtigungen“ in QGIS oder „geostrata grant“.</translation>
    </message>
    <message>
        <source>"{schema}" was versioned by a newer Geostrata. Upgrade this one.</source>
        <translation>„{schema}“ wurde mit einem neueren Geostrata versioniert. Installieren Sie eine neuere Version.</translation>
    </message>
    <message>
        <source>Waiting for other writers</source>
        <translation>Warten auf andere Schreibvorgänge</translation>
    </message>
    <message>
        <source>branch</source>
        <translation>Zweig</translation>
    </message>
    <message>
        <source>Revision {rev} is malformed. The owner of {schema} mends that with "Upgrade and repair" in QGIS, or "geostrata upgrade".</source>
        <translation>Revision {rev} ist fehlerhaft. Der Eigentümer von {schema} behebt das mit „Umstellen und reparieren“ in QGIS oder mit „geostrata upgrade“.</translation>
    </message>
    <message>
        <source>There is no revision {rev}. The newest is {newest}.</source>
        <translation>Es gibt keine Revision {rev}. Die neueste ist {newest}.</translation>
    </message>
    <message>
        <source>Write a message that says what you changed.</source>
        <translation>Schreiben Sie in einer Beschreibung, was Sie geändert haben.</translation>
    </message>
    <message>
        <source>A message can have {message} characters and an author's name {author}.</source>
        <translation>Eine Beschreibung darf {message} Zeichen haben, ein Autorname {author}.</translation>
    </message>
    <message>
        <source>"{text}" is no revision number, date, branch or release. The names are: {names}.</source>
        <translation>„{text}“ ist weder Revisionsnummer noch Datum, Zweig oder Freigabe. Die Namen sind: {names}.</translation>
    </message>
    <message>
        <source>The history begins on {first}, after {text}.</source>
        <translation>Die Historie beginnt am {first}, nach {text}.</translation>
    </message>
    <message>
        <source>{branch} begins at revision {start}, after {rev}.</source>
        <translation>{branch} beginnt mit Revision {start}, nach {rev}.</translation>
    </message>
    <message>
        <source>Revision {rev} went with the deleted branch {branch}.</source>
        <translation>Revision {rev} wurde mit dem Zweig {branch} gelöscht.</translation>
    </message>
    <message>
        <source>{role} must not have {privilege} on {objects}.</source>
        <translation>{role} darf {privilege} auf {objects} nicht haben.</translation>
    </message>
    <message>
        <source>{objects} must have Geostrata's row-level security.</source>
        <translation>Für {objects} muss Geostratas Sicherheit auf Zeilenebene gelten.</translation>
    </message>
    <message>
        <source>{objects} must belong to {role}.</source>
        <translation>Eigentümer von {objects} muss {role} sein.</translation>
    </message>
    <message>
        <source>{role} lacks {privilege} on {objects}.</source>
        <translation>{role} fehlt {privilege} auf {objects}.</translation>
    </message>
    <message>
        <source>The tables have several owners. Run this as a member of all of those roles.</source>
        <translation>Die Tabellen haben mehrere Eigentümer. Führen Sie dies als Mitglied all dieser Rollen aus.</translation>
    </message>
    <message>
        <source>role</source>
        <translation>Rolle</translation>
    </message>
    <message>
        <source>{role} owns the tables, and so can always read and write them.</source>
        <translation>{role} ist Eigentümer der Tabellen und darf sie daher immer lesen und ändern.</translation>
    </message>
    <message>
        <source>permission</source>
        <translation>Berechtigung</translation>
    </message>
    <message>
        <source>Reading covers all branches. To stop commits to one, set it to "read".</source>
        <translation>Das Lesen gilt für alle Zweige. Um das Einchecken in einen Zweig zu verhindern, setzen Sie ihn auf „read“.</translation>
    </message>
    <message>
        <source>Their owner must grant that, or checkouts will fail.</source>
        <translation>Deren Eigentümer muss das gewähren, sonst schlägt das Auschecken fehl.</translation>
    </message>
    <message>
        <source>{role} has rights on {table} from another role than the owner. That role must revoke them first.</source>
        <translation>{role} hat Rechte an {table} von einer anderen Rolle als dem Eigentümer. Diese Rolle muss sie zuerst entziehen.</translation>
    </message>
    <message>
        <source>Only {role}, who owns the tables, and the members of that role can do this.</source>
        <translation>Das dürfen nur {role} als Eigentümer der Tabellen und die Mitglieder dieser Rolle.</translation>
    </message>
    <message>
        <source>The key that it links to has passed to another feature of {target}.</source>
        <translation>Der Schlüssel, mit dem es verknüpft ist, ist an ein anderes Objekt von {target} übergegangen.</translation>
    </message>
    <message>
        <source>{table} {key} links to a feature of {target} that has a new key, and will follow it.</source>
        <translation>{table} {key} ist mit einem Objekt von {target} verknüpft, das einen neuen Schlüssel hat, und wird ihm folgen.</translation>
    </message>
    <message>
        <source>{branch} cannot be merged into itself.</source>
        <translation>{branch} kann nicht mit sich selbst zusammengeführt werden.</translation>
    </message>
    <message>
        <source>Merge {source} into {target}</source>
        <translation>Zusammenführung von {source} nach {target}</translation>
    </message>
    <message>
        <source>Revision {rev} edited no features, so it cannot be reverted.</source>
        <translation>Revision {rev} hat keine Objekte geändert und kann daher nicht zurückgenommen werden.</translation>
    </message>
    <message>
        <source>Revert revision {rev}: {message}</source>
        <translation>Rücknahme von Revision {rev}: {message}</translation>
    </message>
    <message>
        <source>Restore {branch} to revision {rev}</source>
        <translation>Wiederherstellung von {branch} auf Revision {rev}</translation>
    </message>
    <message>
        <source>Restore {count:# feature|# features} to revision {rev}</source>
        <translation>Wiederherstellung von {count:# Objekt|# Objekten} auf Revision {rev}</translation>
    </message>
    <message>
        <source>No temporary file can be written; the disk may be full.</source>
        <translation>Es kann keine temporäre Datei geschrieben werden; der Datenträger ist möglicherweise voll.</translation>
    </message>
    <message>
        <source>West is greater than east, but the extent is not read as longitudes on {table}. Give the smaller number first, or the SRID 4326 for an extent across 180°.</source>
        <translation>West ist größer als Ost, aber die Ausdehnung wird für {table} nicht als Längengrade gelesen. Geben Sie die kleinere Zahl zuerst an, oder die SRID 4326 für eine Ausdehnung über 180° hinweg.</translation>
    </message>
    <message>
        <source>{schema}.{name} cannot be read: {reason}.</source>
        <translation>{schema}.{name} kann nicht gelesen werden: {reason}.</translation>
    </message>
    <message>
        <source>there is no such view or table</source>
        <translation>es gibt keine solche Sicht oder Tabelle</translation>
    </message>
    <message>
        <source>it has no columns</source>
        <translation>sie hat keine Spalten</translation>
    </message>
    <message>
        <source>{table} has no feature with the key "{key}".</source>
        <translation>{table} hat kein Objekt mit dem Schlüssel „{key}“.</translation>
    </message>
    <message>
        <source>"{text}" is no date. Write it as 2030-12-31.</source>
        <translation>„{text}“ ist kein Datum. Schreiben Sie es als 2030-12-31.</translation>
    </message>
    <message>
        <source>versioned table</source>
        <translation>Versionierte Tabelle</translation>
    </message>
    <message>
        <source>table</source>
        <translation>Tabelle</translation>
    </message>
    <message>
        <source>A filter cannot contain a semicolon. In a text, write chr(59) for it.</source>
        <translation>Ein Filter darf kein Semikolon enthalten. Schreiben Sie in einem Text dafür chr(59).</translation>
    </message>
    <message>
        <source>The filter on {table} does not work: {reason}.</source>
        <translation>Der Filter auf {table} funktioniert nicht: {reason}.</translation>
    </message>
    <message>
        <source>{database} refused the login: {reason}. Geostrata stores no passwords; keep yours in QGIS, in the PostgreSQL password file or in PGPASSWORD.</source>
        <translation>{database} hat die Anmeldung abgelehnt: {reason}. Geostrata speichert keine Passwörter; hinterlegen Sie Ihres in QGIS, in der PostgreSQL-Passwortdatei oder in PGPASSWORD.</translation>
    </message>
    <message>
        <source>Cannot reach {database}: {reason}</source>
        <translation>{database} ist nicht erreichbar: {reason}</translation>
    </message>
    <message>
        <source>The connection to the server was lost ({reason}). It is safe to try again.</source>
        <translation>Die Verbindung zum Server ist abgebrochen ({reason}). Sie können es gefahrlos erneut versuchen.</translation>
    </message>
    <message>
        <source>The server broke off: {reason}. Nothing was changed; try again.</source>
        <translation>Der Server hat abgebrochen: {reason}. Nichts wurde geändert; versuchen Sie es erneut.</translation>
    </message>
    <message>
        <source>The repository is busy with someone else's work. Nothing was changed; try again.</source>
        <translation>Das Repositorium ist durch jemand anderen belegt. Nichts wurde geändert; versuchen Sie es erneut.</translation>
    </message>
    <message>
        <source>This server is read-only. Connect to the primary server to make changes.</source>
        <translation>Dieser Server ist schreibgeschützt. Verbinden Sie sich für Änderungen mit dem Primärserver.</translation>
    </message>
    <message>
        <source>Your database role may not do this: {reason}.</source>
        <translation>Ihre Datenbankrolle darf das nicht: {reason}.</translation>
    </message>
    <message>
        <source>PostgreSQL refused, and nothing was changed: {reason}.</source>
        <translation>PostgreSQL hat abgelehnt, und nichts wurde geändert: {reason}.</translation>
    </message>
    <message>
        <source>Geostrata needs the server's setting standard_conforming_strings to be on.</source>
        <translation>Geostrata braucht die Servereinstellung standard_conforming_strings eingeschaltet.</translation>
    </message>
    <message>
        <source>{table} was altered while it was being read. Try again.</source>
        <translation>{table} wurde während des Lesens geändert. Versuchen Sie es erneut.</translation>
    </message>
    <message>
        <source>Waiting for readers of the tables</source>
        <translation>Warten auf Lesevorgänge in den Tabellen</translation>
    </message>
    <message>
        <source>The tables are in constant use. Nothing was changed; try again later.</source>
        <translation>Die Tabellen sind ständig in Gebrauch. Nichts wurde geändert; versuchen Sie es später erneut.</translation>
    </message>
    <message>
        <source>This database has no PostGIS. An administrator adds it with CREATE EXTENSION postgis.</source>
        <translation>Diese Datenbank hat kein PostGIS. Ein Administrator fügt es mit CREATE EXTENSION postgis hinzu.</translation>
    </message>
    <message>
        <source>{text} has a NUL character or is not valid UTF-8.</source>
        <translation>{text} enthält ein NUL-Zeichen oder ist kein gültiges UTF-8.</translation>
    </message>
    <message>
        <source>Checking {table}</source>
        <translation>{table} wird geprüft</translation>
    </message>
    <message>
        <source>"{schema}" was not historized by qgis-versioning 1.0.</source>
        <translation>„{schema}“ wurde nicht mit qgis-versioning 1.0 historisiert.</translation>
    </message>
    <message>
        <source>Part of the history is in "{archive}". Move those rows back first.</source>
        <translation>Ein Teil der Historie liegt in „{archive}“. Verschieben Sie diese Zeilen zuerst zurück.</translation>
    </message>
    <message>
        <source>Adopting {table}</source>
        <translation>{table} wird übernommen</translation>
    </message>
    <message>
        <source>The schema "{name}" is in the way. Rename it.</source>
        <translation>Das Schema „{name}“ ist im Weg. Benennen Sie es um.</translation>
    </message>
    <message>
        <source>Archiving {table}</source>
        <translation>{table} wird archiviert</translation>
    </message>
    <message>
        <source>Start {branch}</source>
        <translation>Beginn von {branch}</translation>
    </message>
    <message>
        <source>Branching {table}</source>
        <translation>Zweig wird in {table} angelegt</translation>
    </message>
    <message>
        <source>{branch} is locked. Unlock it first.</source>
        <translation>{branch} ist gesperrt. Entsperren Sie den Zweig zuerst.</translation>
    </message>
    <message>
        <source>{branch} cannot be renamed or deleted.</source>
        <translation>{branch} kann weder umbenannt noch gelöscht werden.</translation>
    </message>
    <message>
        <source>A branch needs four columns, and {table} has reached PostgreSQL's {most}. Delete a branch that was never merged, released or branched from.</source>
        <translation>Ein Zweig braucht vier Spalten, und {table} hat die PostgreSQL-Grenze von {most} erreicht. Löschen Sie einen Zweig, der nie zusammengeführt, freigegeben oder verzweigt wurde.</translation>
    </message>
    <message>
        <source>A name has 1 to {most} printable characters; accented letters count twice.</source>
        <translation>Ein Name hat 1 bis {most} druckbare Zeichen; Umlaute und Buchstaben mit Akzent zählen doppelt.</translation>
    </message>
    <message>
        <source>"{name}" could be taken for a revision or a date. Add a word.</source>
        <translation>„{name}“ könnte für eine Revision oder ein Datum gehalten werden. Ergänzen Sie ein Wort.</translation>
    </message>
    <message>
        <source>There is a branch or release "{name}" already.</source>
        <translation>Es gibt bereits einen Zweig oder eine Freigabe „{name}“.</translation>
    </message>
    <message>
        <source>A branch "{name}" would clash with {other}. Choose another name.</source>
        <translation>Ein Zweig „{name}“ würde mit {other} kollidieren. Wählen Sie einen anderen Namen.</translation>
    </message>
    <message>
        <source>All versioned tables are gone. Restore them from a backup.</source>
        <translation>Alle versionierten Tabellen fehlen. Stellen Sie sie aus einer Sicherung wieder her.</translation>
    </message>
    <message>
        <source>Table changes: {changes}</source>
        <translation>Tabellenänderungen: {changes}</translation>
    </message>
    <message>
        <source>linked tables</source>
        <translation>verknüpfte Tabellen</translation>
    </message>
    <message>
        <source>"{schema}" has an earlier format. Upgrade it first.</source>
        <translation>„{schema}“ hat ein älteres Format. Stellen Sie es zuerst um.</translation>
    </message>
    <message>
        <source>settings of {table}</source>
        <translation>Einstellungen von {table}</translation>
    </message>
    <message>
        <source>"{type}" is not a PostgreSQL type, such as text or integer.</source>
        <translation>„{type}“ ist kein PostgreSQL-Typ wie text oder integer.</translation>
    </message>
    <message>
        <source>A required column needs a default, for the features that exist.</source>
        <translation>Eine Pflichtspalte braucht einen Vorgabewert für die vorhandenen Objekte.</translation>
    </message>
    <message>
        <source>{table} has no other column.</source>
        <translation>{table} hat keine andere Spalte.</translation>
    </message>
    <message>
        <source>New versions would hold NULL in {column}, which its type {type} must allow first.</source>
        <translation>Neue Versionen hätten NULL in {column}, was ihr Typ {type} zuerst erlauben muss.</translation>
    </message>
    <message>
        <source>{column} is still used by {users}.</source>
        <translation>{column} wird noch von {users} verwendet.</translation>
    </message>
    <message>
        <source>A column's name has 1 to {most} bytes.</source>
        <translation>Ein Spaltenname hat 1 bis {most} Byte.</translation>
    </message>
    <message>
        <source>Geostrata needs the column name "{name}" for itself.</source>
        <translation>Geostrata braucht den Spaltennamen „{name}“ selbst.</translation>
    </message>
    <message>
        <source>{table} has a column "{name}" already.</source>
        <translation>{table} hat bereits eine Spalte „{name}“.</translation>
    </message>
    <message>
        <source>The function {name} seems to use these tables. It will see every version, and cannot write to them.</source>
        <translation>Die Funktion {name} scheint diese Tabellen zu verwenden. Sie wird alle Versionen sehen und nicht hineinschreiben können.</translation>
    </message>
    <message>
        <source>{table}: the trigger {name} runs {function}, so it will fail or read old versions.</source>
        <translation>{table}: Der Trigger {name} führt {function} aus und wird daher scheitern oder alte Versionen lesen.</translation>
    </message>
    <message>
        <source>The {what} calls {function}, so it will read old versions.</source>
        <translation>{what} ruft {function} auf und wird daher alte Versionen lesen.</translation>
    </message>
    <message>
        <source>{table}: the policy {name} will read old versions.</source>
        <translation>{table}: Die Policy {name} wird alte Versionen lesen.</translation>
    </message>
    <message>
        <source>{table}: the rule {name} will fail or read old versions.</source>
        <translation>{table}: Die Regel {name} wird scheitern oder alte Versionen lesen.</translation>
    </message>
    <message>
        <source>The view {view} relies on such a function, so it will read old versions.</source>
        <translation>Die Sicht {view} beruht auf einer solchen Funktion und wird daher alte Versionen lesen.</translation>
    </message>
    <message>
        <source>The view {view} can no longer be edited.</source>
        <translation>Die Sicht {view} lässt sich nicht mehr bearbeiten.</translation>
    </message>
    <message>
        <source>Keep the history beside live tables</source>
        <translation>Historie neben Live-Tabellen führen</translation>
    </message>
    <message>
        <source>Historizing {table}</source>
        <translation>{table} wird historisiert</translation>
    </message>
    <message>
        <source>"{schema}" cannot be historized yet:</source>
        <translation>„{schema}“ kann noch nicht historisiert werden:</translation>
    </message>
    <message>
        <source>Historize {tables}</source>
        <translation>Historisierung von {tables}</translation>
    </message>
    <message>
        <source>{table} has no primary key. Its features will be known by number.</source>
        <translation>{table} hat keinen Primärschlüssel. Ihre Objekte werden über eine Nummer angesprochen.</translation>
    </message>
    <message>
        <source>Warning: {column} is a TopoGeometry. Its shapes are in the topology's own schema, and are not versioned: past revisions will show today's shapes.</source>
        <translation>Achtung: {column} ist eine TopoGeometry. Ihre Formen liegen im Schema der Topologie und werden nicht versioniert: Frühere Revisionen zeigen die heutigen Formen.</translation>
    </message>
    <message>
        <source>Linked, but not versioned, and so read-only in working copies: {plain}.</source>
        <translation>Verknüpft, aber nicht versioniert, und daher in Arbeitskopien schreibgeschützt: {plain}.</translation>
    </message>
    <message>
        <source>{roles} cannot read {table}. Set their permissions again, or their updates will fail.</source>
        <translation>Kein Leserecht auf {table} für {roles}. Setzen Sie die Berechtigungen erneut, sonst scheitert das Aktualisieren.</translation>
    </message>
    <message>
        <source>{roles} may add triggers to these tables, and so could alter their history. Afterwards, "Upgrade and repair" in QGIS, or "geostrata upgrade", takes that privilege away.</source>
        <translation>Diese Rollen dürfen den Tabellen Trigger hinzufügen und könnten so deren Historie verändern: {roles}. „Umstellen und reparieren“ in QGIS oder „geostrata upgrade“ entzieht ihnen danach dieses Recht.</translation>
    </message>
    <message>
        <source>{table} will be no subtype of {parent}, since a column's name would occur twice.</source>
        <translation>{table} wird kein Untertyp von {parent}, da ein Spaltenname doppelt vorkäme.</translation>
    </message>
    <message>
        <source>To back up the history with pg_dump, {roles} will need BYPASSRLS.</source>
        <translation>Um die Historie mit pg_dump zu sichern, ist für {roles} BYPASSRLS nötig.</translation>
    </message>
    <message>
        <source>The view {view} will keep showing the current data of trunk.</source>
        <translation>Die Sicht {view} zeigt weiterhin die aktuellen Daten von trunk.</translation>
    </message>
    <message>
        <source>{table}: the trigger {name} will fire at commit, never on past versions.</source>
        <translation>{table}: Der Trigger {name} wird beim Einchecken ausgelöst, nie für frühere Versionen.</translation>
    </message>
    <message>
        <source>From now on, each commit will check the keys, unique values and links.</source>
        <translation>Künftig prüft jedes Einchecken die Schlüssel, eindeutigen Werte und Verknüpfungen.</translation>
    </message>
    <message>
        <source>To keep all of that as it is, choose "Live tables" in QGIS, or "geostrata historize --live".</source>
        <translation>Damit all das bleibt, wie es ist, wählen Sie „Live-Tabellen“ in QGIS oder „geostrata historize --live“.</translation>
    </message>
    <message>
        <source>{table}: each commit will check {rules} on live rows.</source>
        <translation>{table}: Jedes Einchecken prüft künftig {rules} an den aktuellen Zeilen.</translation>
    </message>
    <message>
        <source>{table}: the trigger {name} belongs to one partition and will no longer fire.</source>
        <translation>{table}: Der Trigger {name} gehört zu einer einzelnen Partition und wird nicht mehr ausgelöst.</translation>
    </message>
    <message>
        <source>{table}: the trigger {name} uses whole rows, which may fail commits. Name its columns.</source>
        <translation>{table}: Der Trigger {name} verwendet ganze Zeilen, woran das Einchecken scheitern kann. Nennen Sie seine Spalten einzeln.</translation>
    </message>
    <message>
        <source>{table}: the trigger {name} will see a temporary table, with one more column.</source>
        <translation>{table}: Der Trigger {name} wird eine temporäre Tabelle mit einer Spalte mehr sehen.</translation>
    </message>
    <message>
        <source>{table}: the trigger {name} cannot link {plain} to a new feature.</source>
        <translation>{table}: Der Trigger {name} kann {plain} nicht mit einem neuen Objekt verknüpfen.</translation>
    </message>
    <message>
        <source>{plain} links in from outside. {link} will hold against trunk, without cascades.</source>
        <translation>{plain} ist von außen verknüpft. {link} gilt künftig gegenüber trunk, ohne Kaskaden.</translation>
    </message>
    <message>
        <source>{plain} links in from outside. That will hold against trunk, without cascades.</source>
        <translation>{plain} ist von außen verknüpft. Das gilt künftig gegenüber trunk, ohne Kaskaden.</translation>
    </message>
    <message>
        <source>You may not add a trigger to {plain}, so edits there can break {link}.</source>
        <translation>Sie dürfen {plain} keinen Trigger hinzufügen; Änderungen dort können daher {link} verletzen.</translation>
    </message>
    <message>
        <source>You may not add a trigger to {plain}, so edits there can break links.</source>
        <translation>Sie dürfen auf {plain} keinen Trigger anlegen; Änderungen dort können daher Verknüpfungen brechen.</translation>
    </message>
    <message>
        <source>The view {view} reads a single partition, and will show every version.</source>
        <translation>Die Sicht {view} liest eine einzelne Partition und wird alle Versionen zeigen.</translation>
    </message>
    <message>
        <source>{table} is a subtype of {parent}: its layer will show the columns of both.</source>
        <translation>{table} ist ein Untertyp von {parent}: Der Layer zeigt die Spalten beider Tabellen.</translation>
    </message>
    <message>
        <source>{table}: {column} numbers editions, and will change only with a new one.</source>
        <translation>{table}: {column} nummeriert die Ausgaben und ändert sich nur mit einer neuen.</translation>
    </message>
    <message>
        <source>{table} is QGIS's own, and is left out unless you name it.</source>
        <translation>{table} gehört QGIS und bleibt außen vor, wenn Sie die Tabelle nicht nennen.</translation>
    </message>
    <message>
        <source>These tables of "{schema}" are versioned already.</source>
        <translation>Diese Tabellen von „{schema}“ sind bereits versioniert.</translation>
    </message>
    <message>
        <source>The schema "{schema}" has no tables.</source>
        <translation>Das Schema „{schema}“ hat keine Tabellen.</translation>
    </message>
    <message>
        <source>"{schema}" was historized by qgis-versioning. Adopt it instead.</source>
        <translation>„{schema}“ wurde mit qgis-versioning historisiert. Übernehmen Sie es stattdessen.</translation>
    </message>
    <message>
        <source>Geostrata needs the name "{name}" for itself. Rename that table or view.</source>
        <translation>Geostrata braucht den Namen „{name}“ selbst. Benennen Sie diese Tabelle oder Sicht um.</translation>
    </message>
    <message>
        <source>Your role needs the CREATE privilege on the database and on "{schema}".</source>
        <translation>Ihre Rolle braucht das Recht CREATE für die Datenbank und für „{schema}“.</translation>
    </message>
    <message>
        <source>it belongs to {owner}, and only its owner can historize it</source>
        <translation>sie gehört {owner}, und nur ihr Eigentümer kann sie historisieren</translation>
    </message>
    <message>
        <source>it is a typed table, which takes no further columns</source>
        <translation>sie ist eine typisierte Tabelle, die keine weiteren Spalten aufnimmt</translation>
    </message>
    <message>
        <source>the history needs its name; rename it, or leave it out</source>
        <translation>die Historie braucht ihren Namen; benennen Sie sie um oder lassen Sie sie weg</translation>
    </message>
    <message>
        <source>it shares columns through INHERITS with a table that is not historized with it</source>
        <translation>sie teilt über INHERITS Spalten mit einer Tabelle, die nicht mit ihr historisiert wird</translation>
    </message>
    <message>
        <source>PostgreSQL allows {most} columns, and the history needs more</source>
        <translation>PostgreSQL erlaubt {most} Spalten, und die Historie braucht mehr</translation>
    </message>
    <message>
        <source>Geostrata needs the column name "{name}" for itself</source>
        <translation>Geostrata braucht den Spaltennamen „{name}“ selbst</translation>
    </message>
    <message>
        <source>it is linked with the repository "{schema}"</source>
        <translation>sie ist mit dem Repositorium „{schema}“ verknüpft</translation>
    </message>
    <message>
        <source>{table} links to {schema} and belongs to {owner}. Historize as a role that owns both.</source>
        <translation>{table} ist mit {schema} verknüpft und gehört {owner}. Historisieren Sie mit einer Rolle, der beide gehören.</translation>
    </message>
    <message>
        <source>it belongs to {owner}</source>
        <translation>sie gehört {owner}</translation>
    </message>
    <message>
        <source>its GROUP BY relies on a primary key; list all its columns there</source>
        <translation>ihr GROUP BY stützt sich auf einen Primärschlüssel; führen Sie dort alle ihre Spalten auf</translation>
    </message>
    <message>
        <source>it reads a table with ONLY</source>
        <translation>sie liest eine Tabelle mit ONLY</translation>
    </message>
    <message>
        <source>it is materialized and other views read it</source>
        <translation>sie ist materialisiert und wird von anderen Sichten gelesen</translation>
    </message>
    <message>
        <source>The view {view} cannot be pointed at trunk: {problem}.</source>
        <translation>Die Sicht {view} kann nicht auf trunk umgestellt werden: {problem}.</translation>
    </message>
    <message>
        <source>action</source>
        <translation>Aktion</translation>
    </message>
    <message>
        <source>{target} needs a primary key of one column, of the type {type}.</source>
        <translation>{target} braucht einen Primärschlüssel aus einer Spalte vom Typ {type}.</translation>
    </message>
    <message>
        <source>{column} needs a value.</source>
        <translation>{column} braucht einen Wert.</translation>
    </message>
    <message>
        <source>{column} is a link already.</source>
        <translation>{column} ist bereits eine Verknüpfung.</translation>
    </message>
    <message>
        <source>there is a new link {link}</source>
        <translation>es gibt eine neue Verknüpfung {link}</translation>
    </message>
    <message>
        <source>Building indexes and views</source>
        <translation>Indizes und Sichten werden erstellt</translation>
    </message>
    <message>
        <source>{table} has a new rule {rule}</source>
        <translation>{table} hat eine neue Regel {rule}</translation>
    </message>
    <message>
        <source>the link {link} is gone</source>
        <translation>die Verknüpfung {link} ist weg</translation>
    </message>
    <message>
        <source>{table} has a new trigger {name}</source>
        <translation>{table} hat einen neuen Trigger {name}</translation>
    </message>
    <message>
        <source>{table} is not guarded by Geostrata's triggers</source>
        <translation>{table} ist nicht durch Geostratas Trigger geschützt</translation>
    </message>
    <message>
        <source>the head view of {table} is gone</source>
        <translation>die Sicht des aktuellen Stands von {table} fehlt</translation>
    </message>
    <message>
        <source>{table} is gone</source>
        <translation>{table} fehlt</translation>
    </message>
    <message>
        <source>{old} was renamed to {new}</source>
        <translation>{old} wurde in {new} umbenannt</translation>
    </message>
    <message>
        <source>{column} was dropped</source>
        <translation>{column} wurde gelöscht</translation>
    </message>
    <message>
        <source>{column} was redefined</source>
        <translation>{column} wurde neu definiert</translation>
    </message>
    <message>
        <source>{column} was added</source>
        <translation>{column} wurde hinzugefügt</translation>
    </message>
    <message>
        <source>the partition {name} is gone, with its history</source>
        <translation>die Partition {name} ist samt ihrem Verlauf verschwunden</translation>
    </message>
    <message>
        <source>the checks of {table} changed</source>
        <translation>die Prüfregeln von {table} haben sich geändert</translation>
    </message>
    <message>
        <source>A table has another owner now, and is not recorded until a role with the rights of both that one and {owner} runs "geostrata refresh".</source>
        <translation>Eine Tabelle hat jetzt einen anderen Eigentümer und wird erst wieder erfasst, wenn eine Rolle mit dessen Rechten und denen von {owner} „geostrata refresh“ ausführt.</translation>
    </message>
    <message>
        <source>The tables' owner must undo that. Your edits are safe meanwhile.</source>
        <translation>Der Eigentümer der Tabellen muss das rückgängig machen. Ihre Änderungen bleiben bis dahin erhalten.</translation>
    </message>
    <message>
        <source>The tables were altered outside Geostrata: {differences}. Their owner records that with "Record table changes" in QGIS, or "geostrata refresh". Your edits are safe meanwhile.</source>
        <translation>Die Tabellen wurden außerhalb von Geostrata geändert: {differences}. Ihr Eigentümer erfasst das mit „Tabellenänderungen erfassen“ in QGIS oder mit „geostrata refresh“. Ihre Änderungen bleiben bis dahin erhalten.</translation>
    </message>
    <message>
        <source>it has row-level security, which its history and head views would bypass</source>
        <translation>sie hat Sicherheit auf Zeilenebene, die ihre Historie und die Sichten des aktuellen Stands umgehen würden</translation>
    </message>
    <message>
        <source>it has rewrite rules ({rules}), which would redirect the writing of versions</source>
        <translation>sie hat Umschreibregeln ({rules}), die das Schreiben von Versionen umleiten würden</translation>
    </message>
    <message>
        <source>it is unlogged, so a crash of the server would empty it</source>
        <translation>sie ist UNLOGGED, und ein Absturz des Servers würde sie leeren</translation>
    </message>
    <message>
        <source>it has a foreign table as a partition, whose edits no trigger can list</source>
        <translation>sie hat eine Fremdtabelle als Partition, deren Änderungen kein Trigger auflisten kann</translation>
    </message>
    <message>
        <source>its constraint {name} is NOT ENFORCED, links by PERIOD, or is an unvalidated NOT NULL</source>
        <translation>ihr Constraint {name} ist NOT ENFORCED, verknüpft über PERIOD oder ist ein nicht validiertes NOT NULL</translation>
    </message>
    <message>
        <source>it has a money column, and the currency in lc_monetary does not have two decimals; use numeric</source>
        <translation>sie hat eine money-Spalte, und die Währung in lc_monetary hat nicht zwei Nachkommastellen; verwenden Sie numeric</translation>
    </message>
    <message>
        <source>It had format {old}.</source>
        <translation>Es hatte das Format {old}.</translation>
    </message>
    <message>
        <source>The owner mends that with "Upgrade and repair" in QGIS, or "geostrata upgrade".</source>
        <translation>Der Eigentümer behebt das mit „Umstellen und reparieren“ in QGIS oder mit „geostrata upgrade“.</translation>
    </message>
    <message>
        <source>The revisions {revs} are malformed.</source>
        <translation>Die Revisionen {revs} sind fehlerhaft.</translation>
    </message>
    <message>
        <source>The lists of what the revisions {revs} touched have false entries.</source>
        <translation>Die Listen dessen, was die Revisionen {revs} berührt haben, enthalten falsche Einträge.</translation>
    </message>
    <message>
        <source>{table} has a rewrite rule {rule}.</source>
        <translation>{table} hat eine Umschreibregel {rule}.</translation>
    </message>
    <message>
        <source>The sequence versioning_id_seq is behind the ids of the versions.</source>
        <translation>Die Sequenz versioning_id_seq liegt hinter den IDs der Versionen zurück.</translation>
    </message>
    <message>
        <source>Altered outside Geostrata: {what}.</source>
        <translation>Außerhalb von Geostrata geändert: {what}.</translation>
    </message>
    <message>
        <source>The owner mends that with "Record table changes" in QGIS, or "geostrata refresh".</source>
        <translation>Der Eigentümer behebt das mit „Tabellenänderungen erfassen“ in QGIS oder „geostrata refresh“.</translation>
    </message>
    <message>
        <source>Verifying {table}</source>
        <translation>{table} wird überprüft</translation>
    </message>
    <message>
        <source>{table}: versions {ids} exist twice.</source>
        <translation>{table}: Die Versionen {ids} sind doppelt vorhanden.</translation>
    </message>
    <message>
        <source>{table} links to {target} {keys}, which trunk lacks.</source>
        <translation>{table} verweist auf {target} {keys}, was in trunk fehlt.</translation>
    </message>
    <message>
        <source>end before they begin</source>
        <translation>enden, bevor sie beginnen</translation>
    </message>
    <message>
        <source>begin or end at no revision of the branch</source>
        <translation>beginnen oder enden bei keiner Revision des Zweigs</translation>
    </message>
    <message>
        <source>are missing from the list of what their revision touched</source>
        <translation>fehlen in der Liste dessen, was ihre Revision geändert hat</translation>
    </message>
    <message>
        <source>have a parent that does not lead to them</source>
        <translation>haben einen Vorgänger, der nicht zu ihnen führt</translation>
    </message>
    <message>
        <source>have a child that does not follow them</source>
        <translation>haben einen Nachfolger, der nicht an sie anschließt</translation>
    </message>
    <message>
        <source>exist at the same time as another version of their feature</source>
        <translation>bestehen gleichzeitig mit einer anderen Version ihres Objekts</translation>
    </message>
    <message>
        <source>{branch}: {table}: versions {ids} {fault}.</source>
        <translation>{branch}: {table}: Die Versionen {ids} {fault}.</translation>
    </message>
    <message>
        <source>The revisions before {revs} are missing or misplaced.</source>
        <translation>Die Revisionen vor {revs} fehlen oder sind falsch eingeordnet.</translation>
    </message>
    <message>
        <source>The default of {table}.{column} gives only keys that are taken. Its sequence must be moved on.</source>
        <translation>Der Vorgabewert von {table}.{column} liefert nur vergebene Schlüssel. Die Sequenz muss weitergesetzt werden.</translation>
    </message>
    <message>
        <source>Live tables take up to 1 GB of changes at once, and these are more ({reason}). Nothing was changed. Commit or merge them in parts.</source>
        <translation>Live-Tabellen nehmen bis zu 1 GB Änderungen auf einmal an, und dies sind mehr ({reason}). Nichts wurde geändert. Sie können sie in Teilen einchecken oder zusammenführen.</translation>
    </message>
    <message>
        <source>It is no longer in the table. Another of these edits has taken it along. Commit in two steps</source>
        <translation>Es ist nicht mehr in der Tabelle. Eine andere dieser Änderungen hat es mitgenommen. Checken Sie in zwei Schritten ein</translation>
    </message>
    <message>
        <source>It waits for another edit, of a key or a link. If that one breaks no rule, make them in two commits</source>
        <translation>Es wartet auf eine andere Änderung an einem Schlüssel oder einer Verknüpfung. Wenn diese keine Regel verletzt, checken Sie beide getrennt ein</translation>
    </message>
    <message>
        <source>A trigger of the table discards this edit</source>
        <translation>Ein Trigger der Tabelle verwirft diese Änderung</translation>
    </message>
    <message>
        <source>Sending {table}</source>
        <translation>{table} wird gesendet</translation>
    </message>
    <message>
        <source>Your database role has no write permission on branch {name}.</source>
        <translation>Ihre Datenbankrolle hat kein Schreibrecht auf dem Zweig {name}.</translation>
    </message>
    <message>
        <source>A link of the live tables would change it otherwise. Make that change in a working copy</source>
        <translation>Eine Verknüpfung der Live-Tabellen würde es anders ändern. Nehmen Sie diese Änderung in einer Arbeitskopie vor</translation>
    </message>
    <message>
        <source>Writing the revision</source>
        <translation>Die Revision wird geschrieben</translation>
    </message>
    <message>
        <source>Check</source>
        <translation>Prüfen</translation>
    </message>
    <message>
        <source>The branch {branch} is locked against commits.</source>
        <translation>Der Zweig {branch} ist für das Einchecken gesperrt.</translation>
    </message>
    <message>
        <source>Checking rules and links</source>
        <translation>Regeln und Verknüpfungen werden geprüft</translation>
    </message>
    <message>
        <source>{plain} is not versioned, so what {action} does to its rows for the deleted features of {table} cannot be reverted.</source>
        <translation>{plain} ist nicht versioniert. Was {action} dort für die gelöschten Objekte von {table} bewirkt, lässt sich daher nicht zurücknehmen.</translation>
    </message>
    <message>
        <source>The table is strict: a committed feature is read-only. Discard this, and make a new edition.</source>
        <translation>Die Tabelle ist streng: Ein eingechecktes Objekt ist schreibgeschützt. Verwerfen Sie die Änderung und legen Sie eine neue Ausgabe an.</translation>
    </message>
    <message>
        <source>No partition of the table takes its values.</source>
        <translation>Keine Partition der Tabelle nimmt seine Werte auf.</translation>
    </message>
    <message>
        <source>It breaks the rule {rule}: {condition}.</source>
        <translation>Das Objekt verletzt die Regel {rule}: {condition}.</translation>
    </message>
    <message>
        <source>{table} {other} has the same {columns}.</source>
        <translation>{table} {other} hat denselben Wert in {columns}.</translation>
    </message>
    <message>
        <source>It clashes with {table} {other} under the rule {rule}.</source>
        <translation>Das Objekt kollidiert nach der Regel {rule} mit {table} {other}.</translation>
    </message>
    <message>
        <source>It links to {target} {key}, which does not exist. Relink it, or add that.</source>
        <translation>Das Objekt ist mit {target} {key} verknüpft, das nicht existiert. Ändern Sie die Verknüpfung oder legen Sie das Ziel an.</translation>
    </message>
    <message>
        <source>{table} {keys} still links to it. Keep it, or relink that first.</source>
        <translation>{table} {keys} ist noch damit verknüpft. Behalten Sie das Objekt oder ändern Sie zuerst diese Verknüpfung.</translation>
    </message>
    <message>
        <source>The branch has another version of it. Discard this edit and check out again</source>
        <translation>Der Zweig hat eine andere Version davon. Verwerfen Sie diese Änderung und checken Sie neu aus</translation>
    </message>
    <message>
        <source>{column} has characters that the encoding {encoding} lacks.</source>
        <translation>{column} enthält Zeichen, die in der Kodierung {encoding} fehlen.</translation>
    </message>
    <message>
        <source>{file} has come without its .shx file. Ask for all the files of that name.</source>
        <translation>{file} ist ohne seine .shx-Datei gekommen. Fordern Sie alle Dateien dieses Namens an.</translation>
    </message>
    <message>
        <source>{file} cannot be read: {reason}</source>
        <translation>{file} kann nicht gelesen werden: {reason}</translation>
    </message>
    <message>
        <source>Reading {file}</source>
        <translation>{file} wird gelesen</translation>
    </message>
    <message>
        <source>There is no encoding "{name}". Try utf-8 or cp1252.</source>
        <translation>Die Kodierung „{name}“ gibt es nicht. Versuchen Sie utf-8 oder cp1252.</translation>
    </message>
    <message>
        <source>{file} does not say which encoding it has, and "{word}" looks wrong. Name the encoding.</source>
        <translation>{file} nennt keine Kodierung, und „{word}“ sieht falsch aus. Geben Sie die Kodierung an.</translation>
    </message>
    <message>
        <source>The file names no encoding. It was read as {encoding}.</source>
        <translation>Die Datei nennt keine Kodierung. Sie wurde als {encoding} gelesen.</translation>
    </message>
    <message>
        <source>Reading other programs' files needs GDAL for Python. Use the Python of QGIS, or install it: python3-gdal on Debian and Ubuntu, or gdal from conda-forge.</source>
        <translation>Zum Lesen fremder Dateien wird GDAL für Python benötigt. Verwenden Sie das Python von QGIS oder installieren Sie es: python3-gdal unter Debian und Ubuntu oder gdal von conda-forge.</translation>
    </message>
    <message>
        <source>A GeoPackage layer cannot mix coordinate systems, as {table} does.</source>
        <translation>Ein GeoPackage-Layer kann keine Koordinatensysteme mischen, wie es {table} tut.</translation>
    </message>
    <message>
        <source>{file} is empty.</source>
        <translation>{file} ist leer.</translation>
    </message>
    <message>
        <source>{file} has more than {count} columns.</source>
        <translation>{file} hat mehr als {count} Spalten.</translation>
    </message>
    <message>
        <source>It has {count:# cell|# cells} for {width} headings.</source>
        <translation>Sie hat {count:# Zelle|# Zellen} für {width} Überschriften.</translation>
    </message>
    <message>
        <source>It seems to be a row of totals. Delete it; or, if it is a feature, move it up.</source>
        <translation>Das scheint eine Summenzeile zu sein. Löschen Sie sie, oder verschieben Sie sie nach oben, falls sie ein Objekt ist.</translation>
    </message>
    <message>
        <source>{file} is not in {encoding}.</source>
        <translation>{file} ist nicht in {encoding} kodiert.</translation>
    </message>
    <message>
        <source>{file} cannot be read from row {row} on: {reason}.</source>
        <translation>{file} kann ab Zeile {row} nicht gelesen werden: {reason}.</translation>
    </message>
    <message>
        <source>There is no coordinate system with SRID {srid}.</source>
        <translation>Es gibt kein Koordinatensystem mit der SRID {srid}.</translation>
    </message>
    <message>
        <source>{one} cannot be converted to {other}.</source>
        <translation>{one} kann nicht in {other} umgerechnet werden.</translation>
    </message>
    <message>
        <source>The shape cannot be converted from {one} to {other}.</source>
        <translation>Die Geometrie kann nicht von {one} in {other} umgerechnet werden.</translation>
    </message>
    <message>
        <source>The shape cannot be read.</source>
        <translation>Die Geometrie kann nicht gelesen werden.</translation>
    </message>
    <message>
        <source>{file} has more than {count} rows. Split it.</source>
        <translation>{file} hat mehr als {count} Zeilen. Teilen Sie die Datei auf.</translation>
    </message>
    <message>
        <source>There is no file {path}.</source>
        <translation>Die Datei {path} existiert nicht.</translation>
    </message>
    <message>
        <source>{file} holds no layer.</source>
        <translation>{file} enthält keinen Layer.</translation>
    </message>
    <message>
        <source>Choose one of the layers of {file}: {layers}.</source>
        <translation>Wählen Sie einen der Layer von {file}: {layers}.</translation>
    </message>
    <message>
        <source>{file} holds more than {count} GB.</source>
        <translation>{file} enthält mehr als {count} GB.</translation>
    </message>
    <message>
        <source>{file} has a password. Unzip it first.</source>
        <translation>{file} hat ein Passwort. Entpacken Sie die Datei zuerst.</translation>
    </message>
    <message>
        <source>This conflict has no repair. Take a side, or edit the features.</source>
        <translation>Für diesen Konflikt gibt es keine Reparatur. Wählen Sie eine Seite oder bearbeiten Sie die Objekte.</translation>
    </message>
    <message>
        <source>Nothing can be taken back for {table} {key}. Change it, or take the other side.</source>
        <translation>Für {table} {key} lässt sich nichts zurücknehmen. Ändern Sie es oder wählen Sie die andere Seite.</translation>
    </message>
    <message>
        <source>What {table} {key} links to cannot be brought back. Relink it, or take the other side.</source>
        <translation>Das Ziel der Verknüpfung von {table} {key} lässt sich nicht zurückholen. Ändern Sie die Verknüpfung oder nehmen Sie die andere Seite.</translation>
    </message>
    <message>
        <source>{table} {key} is decided as a whole: take mine or theirs.</source>
        <translation>{table} {key} wird als Ganzes entschieden: Nehmen Sie Ihre Version oder die der anderen.</translation>
    </message>
    <message>
        <source>Choose a side for the other fields of {table} {key} too.</source>
        <translation>Wählen Sie auch für die übrigen Felder von {table} {key} eine Seite.</translation>
    </message>
    <message>
        <source>Each ring of {column} must end where it starts.</source>
        <translation>Jeder Ring von {column} muss dort enden, wo er beginnt.</translation>
    </message>
    <message>
        <source>{column} takes a whole shape without curves in well-known text, such as POINT (1 2).</source>
        <translation>{column} erwartet eine ganze Geometrie ohne Kurven als WKT, etwa POINT (1 2).</translation>
    </message>
    <message>
        <source>{table} {key} was edited since, so that choice stays.</source>
        <translation>{table} {key} wurde seither bearbeitet, daher bleibt diese Entscheidung bestehen.</translation>
    </message>
    <message>
        <source>The cloning function left out the feature itself.</source>
        <translation>Die Klonfunktion hat das Objekt selbst ausgelassen.</translation>
    </message>
    <message>
        <source>This partial copy may lack rows that belong to {table}. Make the edition in a whole checkout.</source>
        <translation>Dieser Teilkopie fehlen vielleicht Zeilen, die zu {table} gehören. Legen Sie die Ausgabe in einer vollständigen Arbeitskopie an.</translation>
    </message>
    <message>
        <source>No edition was made: no new {columns} can be made for the copy of {table}. Give that a default, or set the link that leads there to share or skip.</source>
        <translation>Keine Ausgabe angelegt: Für die Kopie von {table} lässt sich kein neuer Wert für {columns} bilden. Legen Sie einen Vorgabewert fest oder stellen Sie die Verknüpfung dorthin auf Teilen oder Auslassen.</translation>
    </message>
    <message>
        <source>Another feature has taken the key of {table} {key}. Discard both, or give that one another key first.</source>
        <translation>Ein anderes Objekt hat den Schlüssel von {table} {key} übernommen. Verwerfen Sie beide, oder geben Sie jenem zuerst einen anderen Schlüssel.</translation>
    </message>
    <message>
        <source>{table} has no feature "{key}". If it is new, save its layer.</source>
        <translation>{table} hat kein Objekt „{key}“. Wenn es neu ist, speichern Sie seinen Layer.</translation>
    </message>
    <message>
        <source>{column} contains {key}, the provisional key of a new feature of {target}, and a key within a list or a text is not replaced with the real one. Take it out, and enter the real key after the commit.</source>
        <translation>{column} enthält {key}, den vorläufigen Schlüssel eines neuen Objekts von {target}, und in einer Liste oder einem Text wird ein Schlüssel nicht durch den echten ersetzt. Entfernen Sie ihn und tragen Sie den echten nach dem Einchecken ein.</translation>
    </message>
    <message>
        <source>{column} holds {key}, a provisional key that no feature has now. Relink or clear it.</source>
        <translation>{column} enthält {key}, einen vorläufigen Schlüssel, den kein Objekt mehr hat. Verknüpfen Sie neu oder leeren Sie das Feld.</translation>
    </message>
    <message>
        <source>{column} holds {key}, the provisional key of a new feature of {target}, and nothing would replace it with the real one. Add a relation between the two, in the QGIS project or with "geostrata relate". Or clear it, and enter the real key after the commit.</source>
        <translation>{column} enthält {key}, den vorläufigen Schlüssel eines neuen Objekts von {target}, und nichts würde ihn durch den echten ersetzen. Legen Sie eine Beziehung zwischen beiden an, im QGIS-Projekt oder mit „geostrata relate“. Oder leeren Sie das Feld und tragen Sie den echten Schlüssel nach dem Einchecken ein.</translation>
    </message>
    <message>
        <source>{column} is a curve on the server. Because it was edited, it will become straight segments.</source>
        <translation>{column} ist auf dem Server eine Kurve. Weil sie bearbeitet wurde, wird sie zu geraden Segmenten.</translation>
    </message>
    <message>
        <source>{column} is a solid on the server. Because of this edit, it will become plain polygons.</source>
        <translation>{column} ist auf dem Server ein Körper. Durch diese Änderung werden daraus einfache Polygone.</translation>
    </message>
    <message>
        <source>{table} no longer has the field {field}.</source>
        <translation>{table} hat das Feld {field} nicht mehr.</translation>
    </message>
    <message>
        <source>An edited feature is deleted, perhaps together with one that it links to.</source>
        <translation>Ein bearbeitetes Objekt ist gelöscht, vielleicht zusammen mit einem, auf das es verweist.</translation>
    </message>
    <message>
        <source>This concerns feature {name}.</source>
        <translation>Das betrifft das Objekt {name}.</translation>
    </message>
    <message>
        <source>The file did not keep an edit. Another program may have added a trigger to it.</source>
        <translation>Die Datei hat eine Bearbeitung nicht behalten. Vielleicht hat ein anderes Programm einen Trigger hinzugefügt.</translation>
    </message>
    <message>
        <source>{table} {key}: {field} was dropped. Your value, {value}, is kept in the table versioning_set_aside.</source>
        <translation>{table} {key}: {field} wurde gelöscht. Ihr Wert {value} bleibt in der Tabelle versioning_set_aside erhalten.</translation>
    </message>
    <message>
        <source>Geostrata needs SQLite 3.35 or later, not {found}.</source>
        <translation>Geostrata braucht SQLite 3.35 oder neuer, nicht {found}.</translation>
    </message>
    <message>
        <source>{path} is in use by another Geostrata operation. Wait for it to end.</source>
        <translation>{path} wird von einem anderen Geostrata-Vorgang verwendet. Warten Sie, bis er beendet ist.</translation>
    </message>
    <message>
        <source>This Python cannot load SpatiaLite. Use the Python of QGIS, or that of your Linux distribution.</source>
        <translation>Dieses Python kann SpatiaLite nicht laden. Verwenden Sie das Python von QGIS oder das Ihrer Linux-Distribution.</translation>
    </message>
    <message>
        <source>mod_spatialite was not found. Install it (on Debian and Ubuntu: libsqlite3-mod-spatialite), or give its path in SPATIALITE_LIBRARY_PATH.</source>
        <translation>mod_spatialite wurde nicht gefunden. Installieren Sie es (unter Debian und Ubuntu: libsqlite3-mod-spatialite) oder geben Sie den Pfad in SPATIALITE_LIBRARY_PATH an.</translation>
    </message>
    <message>
        <source>{path} is in use by another program. Nothing was changed; try again.</source>
        <translation>{path} wird von einem anderen Programm verwendet. Nichts wurde geändert; versuchen Sie es erneut.</translation>
    </message>
    <message>
        <source>{path} is not a Geostrata working copy.</source>
        <translation>{path} ist keine Arbeitskopie von Geostrata.</translation>
    </message>
    <message>
        <source>{path} is damaged or cut short. Use a backup, or check out again.</source>
        <translation>{path} ist beschädigt oder unvollständig. Verwenden Sie eine Sicherung oder checken Sie neu aus.</translation>
    </message>
    <message>
        <source>{path} cannot be written; the disk may be full ({reason}).</source>
        <translation>{path} kann nicht geschrieben werden; vielleicht ist der Datenträger voll ({reason}).</translation>
    </message>
    <message>
        <source>{path} or its folder is write-protected.</source>
        <translation>{path} oder der zugehörige Ordner ist schreibgeschützt.</translation>
    </message>
    <message>
        <source>SQLite failed on {path}: {reason}.</source>
        <translation>SQLite ist an {path} gescheitert: {reason}.</translation>
    </message>
    <message>
        <source>{path} is a working copy of qgis-versioning. Commit it there first, then adopt the schema and check out again.</source>
        <translation>{path} ist eine Arbeitskopie von qgis-versioning. Checken Sie sie zuerst dort ein, übernehmen Sie dann das Schema und checken Sie neu aus.</translation>
    </message>
    <message>
        <source>{path} was made by a newer Geostrata. Upgrade this one.</source>
        <translation>{path} stammt von einem neueren Geostrata. Installieren Sie eine neuere Version.</translation>
    </message>
    <message>
        <source>The folder {folder} does not exist.</source>
        <translation>Der Ordner {folder} existiert nicht.</translation>
    </message>
    <message>
        <source>{path} cannot be written: {reason}.</source>
        <translation>{path} kann nicht geschrieben werden: {reason}.</translation>
    </message>
    <message>
        <source>{path} exists, and Geostrata never overwrites a file. Choose another name.</source>
        <translation>{path} existiert, und Geostrata überschreibt nie eine Datei. Wählen Sie einen anderen Namen.</translation>
    </message>
    <message>
        <source>must be one of: {choices}.</source>
        <translation>muss einer dieser Werte sein: {choices}.</translation>
    </message>
    <message>
        <source>can hold {count} characters.</source>
        <translation>fasst höchstens {count} Zeichen.</translation>
    </message>
    <message>
        <source>must lie between -{limit} and {limit}.</source>
        <translation>muss zwischen -{limit} und {limit} liegen.</translation>
    </message>
    <message>
        <source>must be a number. Write no thousands separator, and a point for decimals.</source>
        <translation>muss eine Zahl sein. Schreiben Sie kein Tausendertrennzeichen und einen Punkt vor den Dezimalstellen.</translation>
    </message>
    <message>
        <source>is ambiguous or no date. Write the year first, as in 2030-12-31.</source>
        <translation>ist mehrdeutig oder kein Datum. Schreiben Sie das Jahr zuerst, wie in 2030-12-31.</translation>
    </message>
    <message>
        <source>is not a date in the calendar.</source>
        <translation>ist kein gültiges Kalenderdatum.</translation>
    </message>
    <message>
        <source>must be a whole number.</source>
        <translation>muss eine ganze Zahl sein.</translation>
    </message>
    <message>
        <source>must be true or false.</source>
        <translation>muss wahr oder falsch sein.</translation>
    </message>
    <message>
        <source>must be a UUID.</source>
        <translation>muss eine UUID sein.</translation>
    </message>
    <message>
        <source>must be valid JSON.</source>
        <translation>muss gültiges JSON sein.</translation>
    </message>
    <message>
        <source>must be text, without NUL characters.</source>
        <translation>muss Text ohne NUL-Zeichen sein.</translation>
    </message>
    <message>
        <source>must be a SpatiaLite geometry.</source>
        <translation>muss eine SpatiaLite-Geometrie sein.</translation>
    </message>
    <message>
        <source>must be a {type}.</source>
        <translation>muss vom Typ {type} sein.</translation>
    </message>
    <message>
        <source>must be in the coordinate system with SRID {srid}.</source>
        <translation>muss im Koordinatensystem mit der SRID {srid} vorliegen.</translation>
    </message>
    <message>
        <source>needs a value.</source>
        <translation>braucht einen Wert.</translation>
    </message>
    <message>
        <source>{table}: another feature has the same {columns}.</source>
        <translation>{table}: Ein anderes Objekt hat denselben Wert in {columns}.</translation>
    </message>
    <message>
        <source>{table}: this breaks the rule {rule}: {condition}.</source>
        <translation>{table}: Das verletzt die Regel {rule}: {condition}.</translation>
    </message>
    <message>
        <source>{table}: {columns} links to a feature of {target} that does not exist. If it is new, save that layer first.</source>
        <translation>{table}: {columns} verweist auf ein Objekt von {target}, das nicht existiert. Wenn es neu ist, speichern Sie zuerst jenen Layer.</translation>
    </message>
    <message>
        <source>{target}: features of {table} still link to this one. Relink or delete them first, and save that layer.</source>
        <translation>{target}: Objekte von {table} sind noch mit diesem verknüpft. Ändern Sie zuerst deren Verknüpfung oder löschen Sie sie, und speichern Sie jenen Layer.</translation>
    </message>
    <message>
        <source>The file's tables were made anew, without your own {names}.</source>
        <translation>Die Tabellen der Datei wurden neu angelegt, ohne Ihre eigenen Objekte {names}.</translation>
    </message>
    <message>
        <source>{table} is Geostrata's own record. Edit {view} instead.</source>
        <translation>{table} wird von Geostrata selbst geführt. Bearbeiten Sie stattdessen {view}.</translation>
    </message>
    <message>
        <source>{table} is strict: a committed feature is read-only. Make a new edition.</source>
        <translation>{table} ist streng: Ein eingechecktes Objekt ist schreibgeschützt. Legen Sie eine neue Ausgabe an.</translation>
    </message>
    <message>
        <source>{table} is not versioned, so it is read-only here.</source>
        <translation>{table} ist nicht versioniert und daher hier schreibgeschützt.</translation>
    </message>
    <message>
        <source>versioning_fid cannot be edited.</source>
        <translation>versioning_fid kann nicht bearbeitet werden.</translation>
    </message>
    <message>
        <source>is computed, and cannot be edited.</source>
        <translation>wird berechnet und kann nicht bearbeitet werden.</translation>
    </message>
    <message>
        <source>changes only by a release of a new edition.</source>
        <translation>ändert sich nur mit einer neuen Ausgabe.</translation>
    </message>
    <message>
        <source>A field was added to {view}, and cannot be kept. Update the working copy to remove it.</source>
        <translation>Zu {view} wurde ein Feld hinzugefügt, das nicht bleiben kann. Aktualisieren Sie die Arbeitskopie, um es zu entfernen.</translation>
    </message>
    <message>
        <source>This connection's login is kept in QGIS, and only the plugin can use it. Give another connection.</source>
        <translation>Die Anmeldung dieser Verbindung ist in QGIS gespeichert, und nur die Erweiterung kann sie verwenden. Geben Sie eine andere Verbindung an.</translation>
    </message>
    <message>
        <source>The connection is not understood. Write it as "host=… dbname=… user=…", "service=…" or "postgresql://user@host/database".</source>
        <translation>Die Verbindung ist unverständlich. Schreiben Sie sie als „host=… dbname=… user=…“, „service=…“ oder „postgresql://user@host/database“.</translation>
    </message>
    <message>
        <source>{added} added, {modified} modified, {deleted} deleted</source>
        <translation>{added} hinzugefügt, {modified} geändert, {deleted} gelöscht</translation>
    </message>
    <message>
        <source>side</source>
        <translation>Seite</translation>
    </message>
    <message>
        <source>Mine is the field package {name}.</source>
        <translation>Meine Seite ist das Feldpaket {name}.</translation>
    </message>
    <message>
        <source>Theirs is the field package {name}.</source>
        <translation>Die andere Seite ist das Feldpaket {name}.</translation>
    </message>
    <message>
        <source>Delete the feature.</source>
        <translation>Das Objekt löschen.</translation>
    </message>
    <message>
        <source>Keep the edited feature.</source>
        <translation>Das bearbeitete Objekt behalten.</translation>
    </message>
    <message>
        <source>Use my values.</source>
        <translation>Meine Werte verwenden.</translation>
    </message>
    <message>
        <source>Use their values.</source>
        <translation>Die Werte der anderen verwenden.</translation>
    </message>
    <message>
        <source>Move the end of {one} to {other}.</source>
        <translation>Das Ende von {one} auf {other} verschieben.</translation>
    </message>
    <message>
        <source>Cut off the part of {one} that lies outside {other}.</source>
        <translation>Den Teil von {one} abschneiden, der außerhalb von {other} liegt.</translation>
    </message>
    <message>
        <source>Cut off the part of {one} that overlaps {other}.</source>
        <translation>Den Teil von {one} abschneiden, der {other} überlappt.</translation>
    </message>
    <message>
        <source>It clashes with {other} under the rule {rule}.</source>
        <translation>Es verstößt zusammen mit {other} gegen die Regel {rule}.</translation>
    </message>
    <message>
        <source>It overlaps {other}.</source>
        <translation>Es überlappt {other}.</translation>
    </message>
    <message>
        <source>{other} no longer lies within it.</source>
        <translation>{other} liegt nicht mehr darin.</translation>
    </message>
    <message>
        <source>It no longer lies within {other}.</source>
        <translation>Es liegt nicht mehr in {other}.</translation>
    </message>
    <message>
        <source>{other} no longer ends on it.</source>
        <translation>{other} endet nicht mehr daran.</translation>
    </message>
    <message>
        <source>It no longer ends on {other}.</source>
        <translation>Es endet nicht mehr an {other}.</translation>
    </message>
    <message>
        <source>Not possible, as this working copy does not hold {other}.</source>
        <translation>Nicht möglich, da diese Arbeitskopie {other} nicht enthält.</translation>
    </message>
    <message>
        <source>One side deleted it and passed its key on, and the other linked {other} to it.</source>
        <translation>Eine Seite hat es gelöscht und seinen Schlüssel weitergegeben, die andere hat {other} damit verknüpft.</translation>
    </message>
    <message>
        <source>Keep that edit. {other} then links to the feature that has the key now.</source>
        <translation>Diese Änderung behalten. {other} ist dann mit dem Objekt verknüpft, das den Schlüssel jetzt hat.</translation>
    </message>
    <message>
        <source>Bring it back with its key.</source>
        <translation>Es mit seinem Schlüssel zurückholen.</translation>
    </message>
    <message>
        <source>It links to {other}, which is not there.</source>
        <translation>Es ist mit {other} verknüpft, das es nicht gibt.</translation>
    </message>
    <message>
        <source>Add {other} on the map first, or change the link.</source>
        <translation>Zuerst {other} auf der Karte anlegen oder die Verknüpfung ändern.</translation>
    </message>
    <message>
        <source>Take back the link, or this feature if it is new.</source>
        <translation>Die Verknüpfung zurücknehmen, oder dieses Objekt, wenn es neu ist.</translation>
    </message>
    <message>
        <source>The package no longer has this feature as it brought it before.</source>
        <translation>Das Paket enthält dieses Objekt nicht mehr so, wie es früher gebracht wurde.</translation>
    </message>
    <message>
        <source>You deleted it, and they edited it.</source>
        <translation>Sie haben es gelöscht, die anderen haben es bearbeitet.</translation>
    </message>
    <message>
        <source>You edited it, and they deleted it.</source>
        <translation>Sie haben es bearbeitet, die anderen haben es gelöscht.</translation>
    </message>
    <message>
        <source>Both sides changed {fields}.</source>
        <translation>Beide Seiten haben {fields} geändert.</translation>
    </message>
    <message>
        <source>Both sides added this key. To keep both features, change one key.</source>
        <translation>Beide Seiten haben diesen Schlüssel hinzugefügt. Um beide Objekte zu behalten, ändern Sie einen Schlüssel.</translation>
    </message>
    <message>
        <source>Both sides made an edition with this number.</source>
        <translation>Beide Seiten haben eine Ausgabe mit dieser Nummer angelegt.</translation>
    </message>
    <message>
        <source>Keep both, and give this edition the next free version.</source>
        <translation>Beide behalten und dieser Ausgabe die nächste freie Version geben.</translation>
    </message>
    <message>
        <source>Drop this edition, with all that was cloned for it.</source>
        <translation>Diese Ausgabe verwerfen, mit allem, was für sie geklont wurde.</translation>
    </message>
    <message>
        <source>{other} has the same {fields}. To keep both features, change one.</source>
        <translation>{other} hat denselben Wert in {fields}. Um beide Objekte zu behalten, ändern Sie eines.</translation>
    </message>
    <message>
        <source>Keep it here. Clear it on {other}, or else delete that feature.</source>
        <translation>Den Wert hier behalten. Ihn bei {other} leeren oder sonst jenes Objekt löschen.</translation>
    </message>
    <message>
        <source>Take back the value, or this feature if it is new.</source>
        <translation>Den Wert zurücknehmen, oder dieses Objekt, wenn es neu ist.</translation>
    </message>
    <message>
        <source>It links to {other}, which was deleted.</source>
        <translation>Das Objekt ist mit {other} verknüpft, das gelöscht wurde.</translation>
    </message>
    <message>
        <source>Bring back {other}.</source>
        <translation>{other} zurückholen.</translation>
    </message>
    <message>
        <source>It links to {other}, which was deleted. Another feature has that key now.</source>
        <translation>Es ist mit {other} verknüpft, das gelöscht wurde. Ein anderes Objekt hat jetzt diesen Schlüssel.</translation>
    </message>
    <message>
        <source>Keep the link, to the feature that has the key now.</source>
        <translation>Die Verknüpfung behalten, mit dem Objekt, das den Schlüssel jetzt hat.</translation>
    </message>
    <message>
        <source>One side deleted it or changed its key, and the other linked {other} to it.</source>
        <translation>Eine Seite hat es gelöscht oder seinen Schlüssel geändert, die andere hat {other} damit verknüpft.</translation>
    </message>
    <message>
        <source>Keep that edit, and relink, unlink or delete {other}.</source>
        <translation>Diese Änderung behalten und {other} neu verknüpfen, lösen oder löschen.</translation>
    </message>
    <message>
        <source>Not possible, as {feature} has no edit to take back.</source>
        <translation>Nicht möglich, da es bei {feature} keine Änderung zurückzunehmen gibt.</translation>
    </message>
    <message>
        <source>Delete {feature}, which is new.</source>
        <translation>Das neue Objekt {feature} löschen.</translation>
    </message>
    <message>
        <source>Take back the edit that brought {feature} into this conflict.</source>
        <translation>Die Änderung zurücknehmen, die {feature} in diesen Konflikt gebracht hat.</translation>
    </message>
    <message>
        <source>Bring back {feature}, which was deleted.</source>
        <translation>Das gelöschte Objekt {feature} zurückholen.</translation>
    </message>
    <message>
        <source>"{text}" is not a date in the calendar.</source>
        <translation>„{text}“ ist kein gültiges Kalenderdatum.</translation>
    </message>
    <message>
        <source>"{text}" is ambiguous. Write the year with four digits.</source>
        <translation>„{text}“ ist mehrdeutig. Schreiben Sie das Jahr vierstellig.</translation>
    </message>
    <message>
        <source>"{text}" is ambiguous: it could be {one} or {other}. Write it in one of those forms.</source>
        <translation>„{text}“ ist mehrdeutig: Es kann {one} oder {other} sein. Schreiben Sie es in einer dieser Formen.</translation>
    </message>
    <message>
        <source>{layer}, row {row}: {problem}</source>
        <translation>{layer}, Zeile {row}: {problem}</translation>
    </message>
    <message>
        <source>{count:# problem|# problems} must be corrected. Nothing was changed.</source>
        <translation>{count:# Problem muss|# Probleme müssen} behoben werden. Nichts wurde geändert.</translation>
    </message>
    <message>
        <source>The package would delete {count} of the {size} features of {layer}. Its layer may have been overwritten with a selection. Nothing was changed. If they are to go, allow the deletions.</source>
        <translation>Das Paket würde {count} der {size} Objekte von {layer} löschen. Der Layer wurde vielleicht mit einer Auswahl überschrieben. Nichts wurde geändert. Wenn sie gelöscht werden sollen, erlauben Sie die Löschungen.</translation>
    </message>
    <message>
        <source>This working copy holds a part of {table}, so it cannot tell whether {count:# row is|# rows are} new. Match by a unique key, or use a copy of the whole table. If you are sure, add unseen features.</source>
        <translation>Diese Arbeitskopie enthält nur einen Teil von {table} und kann nicht erkennen, ob {count:# Zeile neu ist|# Zeilen neu sind}. Ordnen Sie über einen eindeutigen Schlüssel zu, oder verwenden Sie eine Kopie der ganzen Tabelle. Wenn Sie sicher sind, lassen Sie ungesehene Objekte hinzufügen.</translation>
    </message>
    <message>
        <source>Cancelled. Nothing was changed.</source>
        <translation>Abgebrochen. Nichts wurde geändert.</translation>
    </message>
    <message>
        <source>This working copy is {count:# revision|# revisions} behind {branch}. Update it, then commit again.</source>
        <translation>Diese Arbeitskopie liegt {count:# Revision|# Revisionen} hinter {branch}. Aktualisieren Sie sie und checken Sie dann erneut ein.</translation>
    </message>
    <message>
        <source>{count:# conflict|# conflicts} must be resolved first.</source>
        <translation>Zuerst {count:ist # Konflikt|sind # Konflikte} zu lösen.</translation>
    </message>
    <message>
        <source>{count:# problem|# problems} must be corrected. Nothing was committed.</source>
        <translation>{count:# Problem ist|# Probleme sind} zu beheben. Nichts wurde eingecheckt.</translation>
    </message>
    <message>
        <source>column</source>
        <translation>Spalte</translation>
    </message>
    <message>
        <source>"{name}" could mean {names}. Type it exactly.</source>
        <translation>„{name}“ kann {names} bedeuten. Geben Sie den Namen genau ein.</translation>
    </message>
    <message>
        <source>There is no {what} "{name}". The choices are: {names}.</source>
        <translation>{what} „{name}“ gibt es nicht. Zur Wahl stehen: {names}.</translation>
    </message>
    <message>
        <source>The relation from {table} to {target} needs as many columns at one end as at the other.</source>
        <translation>Die Beziehung von {table} zu {target} braucht an beiden Enden gleich viele Spalten.</translation>
    </message>
    <message>
        <source>link</source>
        <translation>Verknüpfung</translation>
    </message>
    <message>
        <source>"{text}" is no condition. Write a field, one of {operators}, and a value.</source>
        <translation>„{text}“ ist keine Bedingung. Schreiben Sie ein Feld, einen der Operatoren {operators} und einen Wert.</translation>
    </message>
    <message>
        <source>{table} has no rule {rule}.</source>
        <translation>{table} hat keine Regel {rule}.</translation>
    </message>
    <message>
        <source>{degrees} degrees, about {metres} m</source>
        <translation>{degrees} Grad, etwa {metres} m</translation>
    </message>
    <message>
        <source>rule</source>
        <translation>Regel</translation>
    </message>
    <message>
        <source>The rules within and ends-on name another table, and the others do not.</source>
        <translation>Die Regeln within und ends-on nennen eine andere Tabelle, die übrigen nicht.</translation>
    </message>
    <message>
        <source>{table} and {other} must have the same coordinate system.</source>
        <translation>{table} und {other} müssen dasselbe Koordinatensystem haben.</translation>
    </message>
    <message>
        <source>A tolerance is a distance of 0 or more, in the units of the coordinates.</source>
        <translation>Eine Toleranz ist ein Abstand von 0 oder mehr, in den Einheiten der Koordinaten.</translation>
    </message>
    <message>
        <source>shapes</source>
        <translation>Geometrien</translation>
    </message>
    <message>
        <source>points</source>
        <translation>Punkte</translation>
    </message>
    <message>
        <source>lines</source>
        <translation>Linien</translation>
    </message>
    <message>
        <source>polygons</source>
        <translation>Polygone</translation>
    </message>
    <message>
        <source>{table} has no column of {shapes}, which the rule {rule} needs.</source>
        <translation>{table} hat keine Spalte für {shapes}, wie sie die Regel {rule} braucht.</translation>
    </message>
    <message>
        <source>Name one of the columns {columns} of {table}.</source>
        <translation>Nennen Sie eine der Spalten {columns} von {table}.</translation>
    </message>
    <message>
        <source>An extent is west, south, east, north: the smaller numbers first.</source>
        <translation>Eine Ausdehnung ist West, Süd, Ost, Nord: die kleineren Zahlen zuerst.</translation>
    </message>
    <message>
        <source>Name each extra view or table by its schema and its name.</source>
        <translation>Nennen Sie jede zusätzliche Sicht oder Tabelle mit Schema und Namen.</translation>
    </message>
    <message>
        <source>Its shape is not valid: {reason}.</source>
        <translation>Seine Geometrie ist ungültig: {reason}.</translation>
    </message>
    <message>
        <source>It does not lie within one feature of {table}.</source>
        <translation>Es liegt nicht innerhalb eines einzelnen Objekts von {table}.</translation>
    </message>
    <message>
        <source>Its end at {place} is on no feature of {table}.</source>
        <translation>Sein Ende bei {place} liegt auf keinem Objekt von {table}.</translation>
    </message>
    <message>
        <source>It overlaps another new feature.</source>
        <translation>Es überlappt ein anderes neues Objekt.</translation>
    </message>
    <message>
        <source>It overlaps {table} {key}.</source>
        <translation>Es überlappt {table} {key}.</translation>
    </message>
    <message>
        <source>{table} is a subtype of {ancestor}, yet both have a column {column}. Rename one. If the link is only one-to-one, untick the subtype in QGIS, or give --no-subtype for {table}.</source>
        <translation>{table} ist ein Untertyp von {ancestor}, doch beide haben eine Spalte {column}. Benennen Sie eine um. Ist die Verknüpfung nur eine 1:1-Beziehung, wählen Sie den Untertyp in QGIS ab oder geben Sie --no-subtype für {table} an.</translation>
    </message>
    <message>
        <source>The key of {table} must link to the key of exactly one versioned table.</source>
        <translation>Der Schlüssel von {table} muss mit dem Schlüssel genau einer versionierten Tabelle verknüpft sein.</translation>
    </message>
    <message>
        <source>policy</source>
        <translation>Behandlung</translation>
    </message>
    <message>
        <source>A key, a unique or computed column, or a shape cannot be a stamp.</source>
        <translation>Ein Schlüssel, eine eindeutige oder berechnete Spalte oder eine Geometrie kann kein Stempel sein.</translation>
    </message>
    <message>
        <source>A subtype's rows always come along, and only versioned rows can be cloned.</source>
        <translation>Die Zeilen eines Untertyps kommen immer mit, und nur versionierte Zeilen lassen sich klonen.</translation>
    </message>
    <message>
        <source>A discriminator is a text column outside the key.</source>
        <translation>Eine Typspalte ist eine Textspalte außerhalb des Schlüssels.</translation>
    </message>
    <message>
        <source>A version column is a whole number in a key of several columns.</source>
        <translation>Eine Versionsspalte ist eine ganze Zahl in einem Schlüssel aus mehreren Spalten.</translation>
    </message>
    <message>
        <source>{path} must lead along links to one value that is no geometry.</source>
        <translation>{path} muss über Verknüpfungen zu genau einem Wert führen, der keine Geometrie ist.</translation>
    </message>
    <message>
        <source>{path} is taken, or longer than a column's name can be.</source>
        <translation>{path} ist vergeben oder zu lang für einen Spaltennamen.</translation>
    </message>
    <message>
        <source>{items} and {count} more</source>
        <translation>{items} und {count} weitere</translation>
    </message>
    <message>
        <source>none</source>
        <translation>keine</translation>
    </message>
    <message>
        <source>{count} bytes</source>
        <translation>{count} Byte</translation>
    </message>
    <message>
        <source>{table} has no key. Name a feature by its number, as in #12.</source>
        <translation>{table} hat keinen Schlüssel. Nennen Sie ein Objekt mit seiner Nummer, etwa #12.</translation>
    </message>
    <message>
        <source>A key of {table} is {columns}, with commas between them.</source>
        <translation>Ein Schlüssel von {table} besteht aus {columns}, durch Kommas getrennt.</translation>
    </message>
    <message>
        <source>The area is no polygon in well-known text.</source>
        <translation>Das Gebiet ist kein Polygon in Well-known Text.</translation>
    </message>
    <message>
        <source>It holds bytes, or text in an unknown encoding. Name the encoding.</source>
        <translation>Der Wert besteht aus Bytes oder aus Text in unbekannter Kodierung. Geben Sie die Kodierung an.</translation>
    </message>
    <message>
        <source>{number} is no whole number that it can hold.</source>
        <translation>{number} ist keine ganze Zahl, die hineinpasst.</translation>
    </message>
    <message>
        <source>"{text}" is none of: {choices}.</source>
        <translation>„{text}“ ist keiner dieser Werte: {choices}.</translation>
    </message>
    <message>
        <source>"{text}" is no {type}.</source>
        <translation>„{text}“ ist kein Wert vom Typ {type}.</translation>
    </message>
    <message>
        <source>{layer} has no rows, so it would delete every feature.</source>
        <translation>{layer} hat keine Zeilen und würde daher alle Objekte löschen.</translation>
    </message>
    <message>
        <source>{count:# new feature lies|# new features lie} exactly on another.</source>
        <translation>{count:# neues Objekt liegt|# neue Objekte liegen} genau auf einem anderen.</translation>
    </message>
    <message>
        <source>The key is the file's own numbering of its rows. Check that it is the table's too.</source>
        <translation>Der Schlüssel ist die eigene Zeilennummerierung der Datei. Prüfen Sie, ob sie auch die der Tabelle ist.</translation>
    </message>
    <message>
        <source>A decimal mark is a point or a comma.</source>
        <translation>Ein Dezimalzeichen ist ein Punkt oder ein Komma.</translation>
    </message>
    <message>
        <source>It replaces your pending edits of {table} {keys}.</source>
        <translation>Sie ersetzt Ihre ausstehenden Änderungen an {table} {keys}.</translation>
    </message>
    <message>
        <source>This working copy holds a part of the table. Features that lie outside it count as new.</source>
        <translation>Diese Arbeitskopie enthält einen Teil der Tabelle. Objekte außerhalb davon gelten als neu.</translation>
    </message>
    <message>
        <source>No field of the file is named as a column of {table}. Map them.</source>
        <translation>Kein Feld der Datei heißt wie eine Spalte von {table}. Ordnen Sie die Felder zu.</translation>
    </message>
    <message>
        <source>The file has no field for the key {columns}.</source>
        <translation>Die Datei hat kein Feld für den Schlüssel {columns}.</translation>
    </message>
    <message>
        <source>The file has neither the key of {table} nor shapes. Choose a key.</source>
        <translation>Die Datei hat weder den Schlüssel von {table} noch Geometrien. Wählen Sie einen Schlüssel.</translation>
    </message>
    <message>
        <source>{link} may mean the file's {key} or the table's, and they differ. Ignore {link}; or, if it means the table's, ignore {key}.</source>
        <translation>{link} kann {key} der Datei oder der Tabelle meinen, und beide unterscheiden sich. Ignorieren Sie {link} oder, wenn die Tabelle gemeint ist, {key}.</translation>
    </message>
    <message>
        <source>field</source>
        <translation>Feld</translation>
    </message>
    <message>
        <source>{fields} could each be {column}. Map only one to it.</source>
        <translation>{fields} könnten jeweils {column} sein. Ordnen Sie nur eines zu.</translation>
    </message>
    <message>
        <source>{field} could be {columns}. Map it to one of them.</source>
        <translation>{field} könnte {columns} sein. Ordnen Sie es einer dieser Spalten zu.</translation>
    </message>
    <message>
        <source>{field} holds shapes, and {column} cannot.</source>
        <translation>{field} enthält Geometrien, und {column} kann keine aufnehmen.</translation>
    </message>
    <message>
        <source>{column} needs either a field with shapes, or both X and Y.</source>
        <translation>{column} braucht entweder ein Feld mit Geometrien oder sowohl X als auch Y.</translation>
    </message>
    <message>
        <source>Comparing</source>
        <translation>Vergleich läuft</translation>
    </message>
    <message>
        <source>Several features have the {columns} {key}. Choose another key.</source>
        <translation>Mehrere Objekte haben {columns} {key}. Wählen Sie einen anderen Schlüssel.</translation>
    </message>
    <message>
        <source>It repeats the {columns} {key} of row {row}.</source>
        <translation>Sie wiederholt {columns} {key} aus Zeile {row}.</translation>
    </message>
    <message>
        <source>Several features or rows have this shape. Choose a key that tells them apart.</source>
        <translation>Mehrere Objekte oder Zeilen haben diese Geometrie. Wählen Sie einen Schlüssel, der sie unterscheidet.</translation>
    </message>
    <message>
        <source>{count:# new row has|# new rows have} the {columns} of a feature with another shape. To keep such features with their history and children, match by {columns}.</source>
        <translation>{count:# neue Zeile stimmt|# neue Zeilen stimmen} in {columns} mit einem Objekt überein, das eine andere Geometrie hat. Damit solche Objekte samt Historie und Kindobjekten erhalten bleiben, gleichen Sie über {columns} ab.</translation>
    </message>
    <message>
        <source>These rows have no shape, so their features lose theirs: {rows}.</source>
        <translation>Diese Zeilen haben keine Geometrie, sodass ihre Objekte die ihre verlieren: {rows}.</translation>
    </message>
    <message>
        <source>These rows lie far from where the table's features can be: {rows}.</source>
        <translation>Diese Zeilen liegen weit von dort, wo die Objekte der Tabelle sein können: {rows}.</translation>
    </message>
    <message>
        <source>{x} {y} is far from where the table's features can be. Correct it, or name the file's SRID.</source>
        <translation>{x} {y} liegt weit von dort, wo die Objekte der Tabelle sein können. Berichtigen Sie das, oder geben Sie die SRID der Datei an.</translation>
    </message>
    <message>
        <source>{digits} may be {code} without its zeros. Write it in full.</source>
        <translation>{digits} ist vielleicht {code} ohne die Nullen. Schreiben Sie den Wert aus.</translation>
    </message>
    <message>
        <source>Saving the differences</source>
        <translation>Unterschiede werden gespeichert</translation>
    </message>
    <message>
        <source>{feature} would be deleted or get another key, but {other} links to it.</source>
        <translation>{feature} würde gelöscht oder bekäme einen anderen Schlüssel, aber {other} verweist darauf.</translation>
    </message>
    <message>
        <source>{fields} is {values}, and {other} has no such feature.</source>
        <translation>{fields} ist {values}, und {other} hat kein solches Objekt.</translation>
    </message>
    <message>
        <source>row {row}</source>
        <translation>Zeile {row}</translation>
    </message>
    <message>
        <source>{fields} must be unique, and {other} has {values} too.</source>
        <translation>{fields} muss eindeutig sein, und {other} hat ebenfalls {values}.</translation>
    </message>
    <message>
        <source>The shapes are converted from {one} to {other}.</source>
        <translation>Die Geometrien werden von {one} in {other} umgerechnet.</translation>
    </message>
    <message>
        <source>Its SRID, {srid}, is not that of the other rows.</source>
        <translation>Ihre SRID, {srid}, ist nicht die der anderen Zeilen.</translation>
    </message>
    <message>
        <source>It needs both X and Y.</source>
        <translation>Es werden X und Y benötigt.</translation>
    </message>
    <message>
        <source>"{text}" is no shape in well-known text.</source>
        <translation>„{text}“ ist keine Geometrie in Well-known Text.</translation>
    </message>
    <message>
        <source>The file states no usable coordinate system, and a point such as {x} {y} does not suit the table's, {system}. Name the file's SRID, such as 4326 for degrees. Or X and Y may be swapped.</source>
        <translation>Die Datei nennt kein brauchbares Koordinatensystem, und ein Punkt wie {x} {y} passt nicht zu dem der Tabelle, {system}. Geben Sie die SRID der Datei an, etwa 4326 für Grad. Vielleicht sind auch X und Y vertauscht.</translation>
    </message>
    <message>
        <source>No feature lies in this area. Check its coordinate system.</source>
        <translation>In diesem Gebiet liegt kein Objekt. Prüfen Sie sein Koordinatensystem.</translation>
    </message>
    <message>
        <source>Features name files that are not in the package: {files}. Ask the crew.</source>
        <translation>Objekte nennen Dateien, die nicht im Paket sind: {files}. Fragen Sie den Trupp.</translation>
    </message>
    <message>
        <source>{file} is saved as {name}. Features that came before still name the other.</source>
        <translation>{file} wurde als {name} gespeichert. Früher angekommene Objekte nennen noch die andere Datei.</translation>
    </message>
    <message>
        <source>Edits in {files} are not read. Import them as a delivery.</source>
        <translation>Änderungen in {files} werden nicht gelesen. Importieren Sie sie als Lieferung.</translation>
    </message>
    <message>
        <source>{path} cannot be copied: {reason}. Nothing was changed.</source>
        <translation>{path} kann nicht kopiert werden: {reason}. Nichts wurde geändert.</translation>
    </message>
    <message>
        <source>It must be the only shape of a feature of {layer}.</source>
        <translation>Sie muss die einzige Geometrie eines Objekts von {layer} sein.</translation>
    </message>
    <message>
        <source>The package lacks the layer {layer}. Nothing was changed.</source>
        <translation>Dem Paket fehlt der Layer {layer}. Nichts wurde geändert.</translation>
    </message>
    <message>
        <source>The package's layer {layer} lacks {column}. Nothing was changed.</source>
        <translation>Dem Layer {layer} des Pakets fehlt {column}. Nichts wurde geändert.</translation>
    </message>
    <message>
        <source>its shapes</source>
        <translation>die Geometrie</translation>
    </message>
    <message>
        <source>This package was made by a newer Geostrata. Upgrade this one.</source>
        <translation>Dieses Paket stammt von einem neueren Geostrata. Aktualisieren Sie dieses.</translation>
    </message>
    <message>
        <source>The package's layer {layer} is damaged.</source>
        <translation>Der Layer {layer} des Pakets ist beschädigt.</translation>
    </message>
    <message>
        <source>{column} names two features of {table}. Give one of them another key.</source>
        <translation>{column} nennt zwei Objekte von {table}. Geben Sie einem davon einen anderen Schlüssel.</translation>
    </message>
    <message>
        <source>The crew linked to {features}, which the package lacks. Check that they meant the repository's. If they add their own later, the links move to that.</source>
        <translation>Der Trupp hat auf {features} verwiesen, was im Paket fehlt. Prüfen Sie, ob das Objekt des Repositorys gemeint ist. Fügt er später ein eigenes hinzu, wechseln die Verweise dorthin.</translation>
    </message>
    <message>
        <source>A field package holds at most {count} features. Pack an area.</source>
        <translation>Ein Feldpaket fasst höchstens {count} Objekte. Packen Sie ein Gebiet.</translation>
    </message>
    <message>
        <source>Packing {table}</source>
        <translation>{table} wird gepackt</translation>
    </message>
    <message>
        <source>The folder {folder} is not empty. Choose a new one.</source>
        <translation>Der Ordner {folder} ist nicht leer. Wählen Sie einen neuen.</translation>
    </message>
    <message>
        <source>{path} is no field package, or has lost its layers {about} and {packed}. Import it as a delivery.</source>
        <translation>{path} ist kein Feldpaket oder hat seine Layer {about} und {packed} verloren. Importieren Sie die Datei als Lieferung.</translation>
    </message>
    <message>
        <source>{folder} is no folder with a file {file}. Choose the package's own folder, and unzip it first if need be.</source>
        <translation>{folder} ist kein Ordner mit einer Datei {file}. Wählen Sie den Ordner des Pakets selbst, und entpacken Sie es nötigenfalls zuvor.</translation>
    </message>
    <message>
        <source>It is damaged or cut short.</source>
        <translation>Die Datei ist beschädigt oder unvollständig.</translation>
    </message>
    <message>
        <source>{file} may have been copied while it was open, without {file}-wal. The last edits would then be missing. Close the app, copy the whole folder, and bring it back again.</source>
        <translation>{file} wurde vielleicht in geöffnetem Zustand kopiert, ohne {file}-wal. Dann fehlen die letzten Änderungen. Schließen Sie die App, kopieren Sie den ganzen Ordner und holen Sie ihn erneut zurück.</translation>
    </message>
    <message>
        <source>It has none of the edits that this package brought before, so it counts as a second crew's copy. If it is the same crew's, look for features that are there twice, and for edits that they took back.</source>
        <translation>Es enthält keine der Änderungen, die dieses Paket früher gebracht hat, und gilt daher als Kopie eines zweiten Trupps. Stammt es vom selben Trupp, suchen Sie nach doppelten Objekten und nach zurückgenommenen Änderungen.</translation>
    </message>
    <message>
        <source>It lacks {count:an edit|# edits} that it brought before, so it may be an older state or a second copy. Decide in the conflicts what is to stay.</source>
        <translation>Ihm {count:fehlt eine Änderung|fehlen # Änderungen}, die es früher gebracht hat. Es ist daher vielleicht ein älterer Stand oder eine zweite Kopie. Entscheiden Sie in den Konflikten, was bleiben soll.</translation>
    </message>
    <message>
        <source>A later state of this package has come already.</source>
        <translation>Ein späterer Stand dieses Pakets ist bereits angekommen.</translation>
    </message>
    <message>
        <source>This package comes from another repository. Nothing was changed.</source>
        <translation>Dieses Paket stammt aus einem anderen Repository. Nichts wurde geändert.</translation>
    </message>
    <message>
        <source>It was packed from {one}, and has come into {other}.</source>
        <translation>Es wurde aus {one} gepackt und ist in {other} angekommen.</translation>
    </message>
    <message>
        <source>The package is of revision {rev}. Update this working copy first.</source>
        <translation>Das Paket stammt aus Revision {rev}. Aktualisieren Sie zuerst diese Arbeitskopie.</translation>
    </message>
    <message>
        <source>The package has edits of {table}, which this working copy lacks.</source>
        <translation>Das Paket enthält Änderungen an {table}, das dieser Arbeitskopie fehlt.</translation>
    </message>
    <message>
        <source>{table} is read-only, so its edits stay in the package.</source>
        <translation>{table} ist schreibgeschützt, daher bleiben die Änderungen daran im Paket.</translation>
    </message>
    <message>
        <source>The new fields {fields} of {table} stay in the package.</source>
        <translation>Die neuen Felder {fields} von {table} bleiben im Paket.</translation>
    </message>
    <message>
        <source>The new layers {layers} stay in the package. Import them as a delivery.</source>
        <translation>Die neuen Layer {layers} bleiben im Paket. Importieren Sie sie als Lieferung.</translation>
    </message>
    <message>
        <source>Edits of dropped columns stay in the package: {columns}.</source>
        <translation>Änderungen an gelöschten Spalten bleiben im Paket: {columns}.</translation>
    </message>
    <message>
        <source>The file lacks heights or measures. New vertices get 0.</source>
        <translation>Der Datei fehlen Höhen oder Messwerte. Neue Stützpunkte erhalten 0.</translation>
    </message>
    <message>
        <source>The table cannot hold the file's heights or measures. They are left out.</source>
        <translation>Die Tabelle kann die Höhen oder Messwerte der Datei nicht aufnehmen. Sie werden weggelassen.</translation>
    </message>
    <message>
        <source>The shape is a {type}, and must be a {wanted}.</source>
        <translation>Die Geometrie ist vom Typ {type} und muss vom Typ {wanted} sein.</translation>
    </message>
    <message>
        <source>The shape has {count} parts, and must have one.</source>
        <translation>Die Geometrie hat {count} Teile und darf nur einen haben.</translation>
    </message>
    <message>
        <source>The table cannot hold the file's curves. They become straight segments.</source>
        <translation>Die Tabelle kann die Kurven der Datei nicht aufnehmen. Sie werden zu geraden Segmenten.</translation>
    </message>
    <message>
        <source>A ring of the shape is not closed.</source>
        <translation>Ein Ring der Geometrie ist nicht geschlossen.</translation>
    </message>
    <message>
        <source>A line of the shape has only one vertex.</source>
        <translation>Eine Linie der Geometrie hat nur einen Stützpunkt.</translation>
    </message>
    <message>
        <source>"{text}" is no number.</source>
        <translation>„{text}“ ist keine Zahl.</translation>
    </message>
    <message>
        <source>"{text}" is no date. Write it as in 2030-12-31.</source>
        <translation>„{text}“ ist kein Datum. Schreiben Sie es wie 2030-12-31.</translation>
    </message>
    <message>
        <source>"{text}" is ambiguous: it could be {one} or {other}. Name the decimal mark.</source>
        <translation>„{text}“ ist mehrdeutig: Es könnte {one} oder {other} sein. Geben Sie das Dezimalzeichen an.</translation>
    </message>
    <message>
        <source>"{text}" is neither true nor false.</source>
        <translation>„{text}“ ist weder wahr noch falsch.</translation>
    </message>
    <message>
        <source>Finish the merge first.</source>
        <translation>Schließen Sie zuerst die Zusammenführung ab.</translation>
    </message>
    <message>
        <source>A commit was interrupted. Commit again to finish it first.</source>
        <translation>Ein Einchecken wurde unterbrochen. Checken Sie zuerst erneut ein, um es abzuschließen.</translation>
    </message>
    <message>
        <source>Links also change or delete features of {tables}.</source>
        <translation>Verknüpfungen ändern oder löschen auch Objekte von {tables}.</translation>
    </message>
    <message>
        <source>Copying {table}</source>
        <translation>{table} wird kopiert</translation>
    </message>
    <message>
        <source>Building indexes</source>
        <translation>Indizes werden erstellt</translation>
    </message>
    <message>
        <source>Saving the file</source>
        <translation>Die Datei wird gespeichert</translation>
    </message>
    <message>
        <source>A merge is committed whole. Discard what you do not want in it.</source>
        <translation>Eine Zusammenführung wird als Ganzes eingecheckt. Verwerfen Sie, was nicht hineingehört.</translation>
    </message>
    <message>
        <source>After the update, nothing is left to commit.</source>
        <translation>Nach dem Aktualisieren bleibt nichts einzuchecken.</translation>
    </message>
    <message>
        <source>Exporting {table}</source>
        <translation>{table} wird exportiert</translation>
    </message>
    <message>
        <source>{schema} has no spatial rules.</source>
        <translation>{schema} hat keine räumlichen Regeln.</translation>
    </message>
    <message>
        <source>Fetching {table}</source>
        <translation>{table} wird abgerufen</translation>
    </message>
    <message>
        <source>revision {rev}</source>
        <translation>Revision {rev}</translation>
    </message>
    <message>
        <source>the revert</source>
        <translation>die Rücknahme</translation>
    </message>
    <message>
        <source>This working copy comes from another repository than "{schema}" here.</source>
        <translation>Diese Arbeitskopie stammt aus einem anderen Repositorium als „{schema}“ auf diesem Server.</translation>
    </message>
    <message>
        <source>The server lacks this copy's revision {rev}; it was restored to an earlier state.</source>
        <translation>Dem Server fehlt die Revision {rev} dieser Kopie; er wurde auf einen früheren Stand zurückgesetzt.</translation>
    </message>
    <message>
        <source>The branch {branch} was deleted.</source>
        <translation>Der Zweig {branch} wurde gelöscht.</translation>
    </message>
    <message>
        <source>Another merge has brought these changes into {branch} meanwhile, or some of them. Discard this one, and merge again.</source>
        <translation>Eine andere Zusammenführung hat diese Änderungen inzwischen ganz oder teilweise nach {branch} gebracht. Verwerfen Sie diese und führen Sie erneut zusammen.</translation>
    </message>
    <message>
        <source>Your edits are safe: "Rescue edits" in QGIS, or "geostrata rescue", carries them to a new copy.</source>
        <translation>Ihre Änderungen sind nicht verloren: „Änderungen retten“ in QGIS oder „geostrata rescue“ überträgt sie in eine neue Kopie.</translation>
    </message>
    <message>
        <source>A merge cannot be rescued. Start it again on the server.</source>
        <translation>Eine Zusammenführung lässt sich nicht retten. Beginnen Sie sie auf dem Server neu.</translation>
    </message>
    <message>
        <source>There is no table {table}. Its edits stay in the old file.</source>
        <translation>Es gibt keine Tabelle {table}. Ihre Änderungen bleiben in der alten Datei.</translation>
    </message>
    <message>
        <source>{table} has no {fields}. Those values stay in the old file.</source>
        <translation>In {table} fehlt {fields}. Diese Werte bleiben in der alten Datei.</translation>
    </message>
    <message>
        <source>{table} {keys} is not on the server. It is added anew, without any arcs or extra digits.</source>
        <translation>{table} {keys} ist nicht auf dem Server. Es wird neu hinzugefügt, ohne etwaige Bögen oder zusätzliche Stellen.</translation>
    </message>
    <message>
        <source>Keep the old file: it may be the only trace of revisions that the server has lost.</source>
        <translation>Bewahren Sie die alte Datei auf: Sie ist vielleicht die einzige Spur von Revisionen, die der Server verloren hat.</translation>
    </message>
    <message>
        <source>The standby server has not caught up with this working copy yet.</source>
        <translation>Der Standby-Server hat den Stand dieser Arbeitskopie noch nicht erreicht.</translation>
    </message>
    <message>
        <source>Commit or discard the pending edits before switching to another branch.</source>
        <translation>Checken Sie die ausstehenden Änderungen ein oder verwerfen Sie sie, bevor Sie den Zweig wechseln.</translation>
    </message>
    <message>
        <source>Merging with your edits</source>
        <translation>Zusammenführen mit Ihren Änderungen</translation>
    </message>
    <message>
        <source>This working copy keeps the rows that it had.</source>
        <translation>Diese Arbeitskopie behält ihre bisherigen Zeilen.</translation>
    </message>
    <message>
        <source>Say which side to take, or give a value.</source>
        <translation>Geben Sie an, welche Seite gelten soll, oder nennen Sie einen Wert.</translation>
    </message>
    <message>
        <source>A key needs its table.</source>
        <translation>Zu einem Schlüssel gehört seine Tabelle.</translation>
    </message>
    <message>
        <source>Geostrata panel</source>
        <translation>Geostrata-Bedienfeld</translation>
    </message>
    <message>
        <source>It was too late to cancel. The work is done.</source>
        <translation>Zum Abbrechen war es zu spät. Der Vorgang ist abgeschlossen.</translation>
    </message>
    <message>
        <source>Add the layers to the project</source>
        <translation>Die Layer zum Projekt hinzufügen</translation>
    </message>
    <message>
        <source>Check out</source>
        <translation>Auschecken</translation>
    </message>
    <message>
        <source>Copies a branch to a new working copy, which can be edited offline. Name tables, with or without a filter, or give an extent, to copy only a part. Whatever that part links to comes along.</source>
        <translation>Kopiert einen Zweig in eine neue Arbeitskopie, die sich offline bearbeiten lässt. Um nur einen Teil zu kopieren, nennen Sie Tabellen, mit oder ohne Filter, oder geben Sie eine Ausdehnung an. Alles, worauf dieser Teil verweist, kommt mit.</translation>
    </message>
    <message>
        <source>Table</source>
        <translation>Tabelle</translation>
    </message>
    <message>
        <source>Filter (SQL)</source>
        <translation>Filter (SQL)</translation>
    </message>
    <message>
        <source>Branch</source>
        <translation>Zweig</translation>
    </message>
    <message>
        <source>Revision</source>
        <translation>Revision</translation>
    </message>
    <message>
        <source>Only these tables</source>
        <translation>Nur diese Tabellen</translation>
    </message>
    <message>
        <source>Only this extent</source>
        <translation>Nur diese Ausdehnung</translation>
    </message>
    <message>
        <source>Working copy</source>
        <translation>Arbeitskopie</translation>
    </message>
    <message>
        <source>This file is temporary. Edits that you do not commit go when QGIS closes.</source>
        <translation>Diese Datei ist temporär. Nicht eingecheckte Änderungen gehen beim Beenden von QGIS verloren.</translation>
    </message>
    <message>
        <source>A model cannot add these layers. Open the working copy from the panel.</source>
        <translation>Ein Modell kann diese Layer nicht hinzufügen. Öffnen Sie die Arbeitskopie über das Bedienfeld.</translation>
    </message>
    <message>
        <source>Each row must name a table, and each table can have only one row.</source>
        <translation>Jede Zeile muss eine Tabelle nennen, und jede Tabelle darf nur eine Zeile haben.</translation>
    </message>
    <message>
        <source>Features added</source>
        <translation>Hinzugefügte Objekte</translation>
    </message>
    <message>
        <source>Features modified</source>
        <translation>Geänderte Objekte</translation>
    </message>
    <message>
        <source>Features deleted</source>
        <translation>Gelöschte Objekte</translation>
    </message>
    <message>
        <source>Update</source>
        <translation>Aktualisieren</translation>
    </message>
    <message>
        <source>Brings what others committed into a working copy, and keeps your own changes. Conflicts are counted, and wait for you in the Geostrata panel.</source>
        <translation>Holt in eine Arbeitskopie, was andere eingecheckt haben, und behält Ihre eigenen Änderungen. Konflikte werden gezählt und warten im Geostrata-Bedienfeld auf Sie.</translation>
    </message>
    <message>
        <source>Conflicts</source>
        <translation>Konflikte</translation>
    </message>
    <message>
        <source>Commit</source>
        <translation>Einchecken</translation>
    </message>
    <message>
        <source>Sends all changes of a working copy to the server as one new revision. If others have committed meanwhile, it must update first, and then stops only for a conflict.</source>
        <translation>Sendet alle Änderungen einer Arbeitskopie als eine neue Revision an den Server. Haben andere inzwischen eingecheckt, muss sie zuerst aktualisiert werden; dann hält nur ein Konflikt sie auf.</translation>
    </message>
    <message>
        <source>Message</source>
        <translation>Beschreibung</translation>
    </message>
    <message>
        <source>Author</source>
        <translation>Autor</translation>
    </message>
    <message>
        <source>Update first if needed</source>
        <translation>Bei Bedarf zuerst aktualisieren</translation>
    </message>
    <message>
        <source>Save your edits to {layers} first.</source>
        <translation>Speichern Sie zuerst Ihre Änderungen an {layers}.</translation>
    </message>
    <message>
        <source>Layers</source>
        <translation>Layer</translation>
    </message>
    <message>
        <source>Compare revisions</source>
        <translation>Revisionen vergleichen</translation>
    </message>
    <message>
        <source>Saves the features that were added, modified or deleted between two revisions as a new GeoPackage. The field versioning_change tells which. For a revision, give a number, a branch, a release or a date.</source>
        <translation>Speichert die zwischen zwei Revisionen hinzugefügten, geänderten oder gelöschten Objekte als neues GeoPackage. Das Feld versioning_change nennt die Art der Änderung. Geben Sie als Revision eine Nummer, einen Zweig, eine Freigabe oder ein Datum an.</translation>
    </message>
    <message>
        <source>Older revision</source>
        <translation>Ältere Revision</translation>
    </message>
    <message>
        <source>Newer revision</source>
        <translation>Neuere Revision</translation>
    </message>
    <message>
        <source>Export a revision</source>
        <translation>Revision exportieren</translation>
    </message>
    <message>
        <source>Saves all tables, as they were at a revision, as a new GeoPackage. For the revision, give a number, a branch, a release or a date.</source>
        <translation>Speichert alle Tabellen im Stand einer Revision als neues GeoPackage. Geben Sie als Revision eine Nummer, einen Zweig, eine Freigabe oder ein Datum an.</translation>
    </message>
    <message>
        <source>Show who changed what</source>
        <translation>Anzeigen, wer was geändert hat</translation>
    </message>
    <message>
        <source>Show breaches of rules</source>
        <translation>Regelverstöße anzeigen</translation>
    </message>
    <message>
        <source>Saves the places where a branch or revision breaks the spatial rules as a new GeoPackage.</source>
        <translation>Speichert die Stellen, an denen ein Zweig oder eine Revision gegen die räumlichen Regeln verstößt, als neues GeoPackage.</translation>
    </message>
    <message>
        <source>The extent is empty.</source>
        <translation>Die Ausdehnung ist leer.</translation>
    </message>
    <message>
        <source>Import a delivery</source>
        <translation>Lieferung importieren</translation>
    </message>
    <message>
        <source>Turns the differences between a layer and a table of a working copy into pending edits. Features are matched by the primary key, by the columns that you name, or else by equal shapes.</source>
        <translation>Macht aus den Unterschieden zwischen einem Layer und einer Tabelle einer Arbeitskopie ausstehende Änderungen. Objekte werden über den Primärschlüssel, die genannten Spalten oder sonst über gleiche Geometrien zugeordnet.</translation>
    </message>
    <message>
        <source>Field of the delivery</source>
        <translation>Feld der Lieferung</translation>
    </message>
    <message>
        <source>Column</source>
        <translation>Spalte</translation>
    </message>
    <message>
        <source>Delivery</source>
        <translation>Lieferung</translation>
    </message>
    <message>
        <source>Match by</source>
        <translation>Zuordnen über</translation>
    </message>
    <message>
        <source>Delete the features that the delivery lacks</source>
        <translation>Objekte löschen, die in der Lieferung fehlen</translation>
    </message>
    <message>
        <source>Add unseen features to a partial copy</source>
        <translation>Ungesehene Objekte zu einer Teilkopie hinzufügen</translation>
    </message>
    <message>
        <source>Map or ignore fields</source>
        <translation>Felder zuordnen oder ignorieren</translation>
    </message>
    <message>
        <source>Coordinate system of the delivery</source>
        <translation>Koordinatensystem der Lieferung</translation>
    </message>
    <message>
        <source>Only show what would change</source>
        <translation>Nur zeigen, was sich ändern würde</translation>
    </message>
    <message>
        <source>The delivery cannot be opened.</source>
        <translation>Die Lieferung kann nicht geöffnet werden.</translation>
    </message>
    <message>
        <source>Pack for the field</source>
        <translation>Für den Außendienst packen</translation>
    </message>
    <message>
        <source>Writes a folder with a plain GeoPackage of a working copy, and a project with its styles and forms.</source>
        <translation>Schreibt einen Ordner mit einem einfachen GeoPackage einer Arbeitskopie und einem Projekt mit ihren Stilen und Formularen.</translation>
    </message>
    <message>
        <source>New folder</source>
        <translation>Neuer Ordner</translation>
    </message>
    <message>
        <source>A model cannot add a project to the package.</source>
        <translation>Ein Modell kann dem Paket kein Projekt hinzufügen.</translation>
    </message>
    <message>
        <source>Bring back from the field</source>
        <translation>Aus dem Außendienst zurückholen</translation>
    </message>
    <message>
        <source>What is new in the package becomes pending edits. Photos are copied to the project's folder.</source>
        <translation>Was im Paket neu ist, wird zu ausstehenden Änderungen. Fotos werden in den Ordner des Projekts kopiert.</translation>
    </message>
    <message>
        <source>Package's folder</source>
        <translation>Ordner des Pakets</translation>
    </message>
    <message>
        <source>Allow it to delete most of a table</source>
        <translation>Das Löschen des größten Teils einer Tabelle erlauben</translation>
    </message>
    <message>
        <source>Saved connection</source>
        <translation>Gespeicherte Verbindung</translation>
    </message>
    <message>
        <source>Or a connection string, without a password</source>
        <translation>Oder eine Verbindungszeichenfolge ohne Passwort</translation>
    </message>
    <message>
        <source>Schema</source>
        <translation>Schema</translation>
    </message>
    <message>
        <source>Choose a saved connection, or give a connection string.</source>
        <translation>Wählen Sie eine gespeicherte Verbindung oder geben Sie eine Verbindungszeichenfolge an.</translation>
    </message>
    <message>
        <source>connection</source>
        <translation>Verbindung</translation>
    </message>
    <message>
        <source>Processing keeps its inputs in logs, so leave the password out. Use a saved connection, authcfg=…, the PostgreSQL password file or PGPASSWORD.</source>
        <translation>Die Verarbeitung protokolliert ihre Eingaben; lassen Sie das Passwort daher weg. Verwenden Sie eine gespeicherte Verbindung, authcfg=…, die PostgreSQL-Passwortdatei oder PGPASSWORD.</translation>
    </message>
    <message>
        <source>Edits</source>
        <translation>Änderungen</translation>
    </message>
    <message>
        <source>QGIS cannot save NaN or infinity. Enter a number, or leave the field empty.</source>
        <translation>QGIS kann weder NaN noch Unendlich speichern. Geben Sie eine Zahl ein oder lassen Sie das Feld leer.</translation>
    </message>
    <message>
        <source>The file is in use. Wait a moment, then save again.</source>
        <translation>Die Datei ist in Gebrauch. Warten Sie einen Moment und speichern Sie dann erneut.</translation>
    </message>
    <message>
        <source>Type</source>
        <translation>Typ</translation>
    </message>
    <message>
        <source>true</source>
        <translation>wahr</translation>
    </message>
    <message>
        <source>false</source>
        <translation>falsch</translation>
    </message>
    <message>
        <source>At most {count} characters</source>
        <translation>Höchstens {count} Zeichen</translation>
    </message>
    <message>
        <source>reshaped</source>
        <translation>umgeformt</translation>
    </message>
    <message>
        <source>Z or M changed</source>
        <translation>Z oder M geändert</translation>
    </message>
    <message>
        <source>moved {distance}</source>
        <translation>um {distance} verschoben</translation>
    </message>
    <message>
        <source>reversed</source>
        <translation>umgekehrt</translation>
    </message>
    <message>
        <source>reshaped by up to {distance}</source>
        <translation>um bis zu {distance} umgeformt</translation>
    </message>
    <message>
        <source>{count:# vertex|# vertices} added</source>
        <translation>{count:# Stützpunkt|# Stützpunkte} hinzugefügt</translation>
    </message>
    <message>
        <source>{count:# vertex|# vertices} removed</source>
        <translation>{count:# Stützpunkt|# Stützpunkte} entfernt</translation>
    </message>
    <message>
        <source>area {percent}%</source>
        <translation>Fläche {percent} %</translation>
    </message>
    <message>
        <source>length {percent}%</source>
        <translation>Länge {percent} %</translation>
    </message>
    <message>
        <source>The area reaches beyond the Earth. Zoom in and try again.</source>
        <translation>Das Gebiet reicht über die Erde hinaus. Zoomen Sie hinein und versuchen Sie es erneut.</translation>
    </message>
    <message>
        <source>Added</source>
        <translation>Hinzugefügt</translation>
    </message>
    <message>
        <source>Modified</source>
        <translation>Geändert</translation>
    </message>
    <message>
        <source>Deleted</source>
        <translation>Gelöscht</translation>
    </message>
    <message>
        <source>Before</source>
        <translation>Vorher</translation>
    </message>
    <message>
        <source>The filter of {layer} does not work offline, so it shows all features.</source>
        <translation>Der Filter von {layer} funktioniert offline nicht; der Layer zeigt daher alle Objekte.</translation>
    </message>
    <message>
        <source>The filter of {layer} may match other features offline, where times are text.</source>
        <translation>Der Filter von {layer} kann offline andere Objekte treffen, denn dort sind Zeiten Text.</translation>
    </message>
    <message>
        <source>The filter of {layer} may match other features offline, where a field of it is text.</source>
        <translation>Der Filter von {layer} kann offline andere Objekte treffen, denn dort ist eines seiner Felder Text.</translation>
    </message>
    <message>
        <source>The filter of {layer} may match other features offline, where LIKE ignores case and true is 1.</source>
        <translation>Der Filter von {layer} kann offline andere Objekte treffen, denn dort ignoriert LIKE die Großschreibung, und true ist 1.</translation>
    </message>
    <message>
        <source>The filter of {layer} may match other features offline, where dates must be written as 2030-03-14, text sorts by character codes, and upper and lower know only A to Z.</source>
        <translation>Der Filter von {layer} kann offline andere Objekte treffen: Dort werden Daten als 2030-03-14 geschrieben, Text wird nach Zeichencodes sortiert, und upper und lower kennen nur A bis Z.</translation>
    </message>
    <message>
        <source>The server refuses the filter {filter}, so {layer} has its earlier one.</source>
        <translation>Der Server lehnt den Filter {filter} ab; {layer} hat daher wieder den früheren.</translation>
    </message>
    <message>
        <source>{layer} refers to new features of {parent} by their provisional keys. It is outside the working copy, so correct its field {field} after the commit.</source>
        <translation>{layer} verweist mit vorläufigen Schlüsseln auf neue Objekte von {parent}. Der Layer liegt außerhalb der Arbeitskopie; berichtigen Sie daher sein Feld {field} nach dem Einchecken.</translation>
    </message>
    <message>
        <source>These layers still need the server: {layers}.</source>
        <translation>Diese Layer brauchen weiterhin den Server: {layers}.</translation>
    </message>
    <message>
        <source>These layers stay offline, as the server cannot open them: {layers}.</source>
        <translation>Diese Layer bleiben offline, da der Server sie nicht öffnen kann: {layers}.</translation>
    </message>
    <message>
        <source>There was nothing to commit.</source>
        <translation>Es gab nichts einzuchecken.</translation>
    </message>
    <message>
        <source>The interrupted commit had arrived as revision {rev}. Later edits are still pending.</source>
        <translation>Das unterbrochene Einchecken war als Revision {rev} angekommen. Spätere Änderungen stehen noch aus.</translation>
    </message>
    <message>
        <source>Revision {rev} is committed to {branch}: {counts}.</source>
        <translation>Revision {rev} ist in {branch} eingecheckt: {counts}.</translation>
    </message>
    <message>
        <source>Links also change features outside this working copy: {tables}.</source>
        <translation>Verknüpfungen ändern auch Objekte außerhalb dieser Arbeitskopie: {tables}.</translation>
    </message>
    <message>
        <source>{name} is up to date.</source>
        <translation>{name} ist aktuell.</translation>
    </message>
    <message>
        <source>Updated to revision {rev}: {counts}.</source>
        <translation>Auf Revision {rev} aktualisiert: {counts}.</translation>
    </message>
    <message>
        <source>Matched by: {names}.</source>
        <translation>Zugeordnet über: {names}.</translation>
    </message>
    <message>
        <source>Matched by equal shapes or values.</source>
        <translation>Zugeordnet über gleiche Geometrien oder Werte.</translation>
    </message>
    <message>
        <source>Ignored: {names}.</source>
        <translation>Ignoriert: {names}.</translation>
    </message>
    <message>
        <source>Left as they are: {names}.</source>
        <translation>Bleiben, wie sie sind: {names}.</translation>
    </message>
    <message>
        <source>{counts}, {count} unchanged.</source>
        <translation>{counts}, {count} unverändert.</translation>
    </message>
    <message>
        <source>{count:# feature is|# features are} packed in {folder}.</source>
        <translation>{count:# Objekt ist|# Objekte sind} in {folder} gepackt.</translation>
    </message>
    <message>
        <source>{count:# file is|# files are} copied.</source>
        <translation>{count:# Datei wurde|# Dateien wurden} kopiert.</translation>
    </message>
    <message>
        <source>The package brought: {counts}.</source>
        <translation>Das Paket brachte: {counts}.</translation>
    </message>
    <message>
        <source>The package has nothing new.</source>
        <translation>Das Paket enthält nichts Neues.</translation>
    </message>
    <message>
        <source>{count:# conflict needs|# conflicts need} your decision.</source>
        <translation>{count:# Konflikt wartet|# Konflikte warten} auf Ihre Entscheidung.</translation>
    </message>
    <message>
        <source>Breaches</source>
        <translation>Verstöße</translation>
    </message>
    <message>
        <source>New in {table}</source>
        <translation>Neu in {table}</translation>
    </message>
    <message>
        <source>(new)</source>
        <translation>(neu)</translation>
    </message>
    <message>
        <source>QGIS could not open the layers from the server. Its log has the reason, under PostGIS.</source>
        <translation>QGIS konnte die Layer vom Server nicht öffnen. Der Grund steht im Protokoll unter PostGIS.</translation>
    </message>
    <message>
        <source>It reads them without the session role {role} where the password is typed or saved in the connection, or the role's name has a space. Use an authentication configuration, or let your login read the repository.</source>
        <translation>Es liest sie ohne die Sitzungsrolle {role}, wenn das Passwort eingegeben oder in der Verbindung gespeichert ist oder der Rollenname ein Leerzeichen enthält. Verwenden Sie eine Authentifizierungskonfiguration, oder geben Sie Ihrer Anmeldung Leserechte.</translation>
    </message>
    <message>
        <source>Change</source>
        <translation>Änderung</translation>
    </message>
    <message>
        <source>Changed fields</source>
        <translation>Geänderte Felder</translation>
    </message>
    <message>
        <source>Changed by</source>
        <translation>Geändert von</translation>
    </message>
    <message>
        <source>Changed on</source>
        <translation>Geändert am</translation>
    </message>
    <message>
        <source>Asking the server</source>
        <translation>Der Server wird abgefragt</translation>
    </message>
    <message>
        <source>Select one or more polygons in the active layer first.</source>
        <translation>Wählen Sie zuerst ein oder mehrere Polygone im aktiven Layer.</translation>
    </message>
    <message>
        <source>The selected features have no shape.</source>
        <translation>Die gewählten Objekte haben keine Geometrie.</translation>
    </message>
    <message>
        <source>{table} has no primary key, so this layer cannot tell which feature of the history is meant. View the latest revision on the map, and pick the feature there.</source>
        <translation>{table} hat keinen Primärschlüssel; dieser Layer kann daher nicht sagen, welches Objekt der Historie gemeint ist. Zeigen Sie die neueste Revision auf der Karte an und wählen Sie das Objekt dort.</translation>
    </message>
    <message>
        <source>A new feature has no history yet. Save {layer} first.</source>
        <translation>Ein neues Objekt hat noch keine Historie. Speichern Sie zuerst {layer}.</translation>
    </message>
    <message>
        <source>The columns of {table} have changed. Add its layer again.</source>
        <translation>Die Spalten von {table} haben sich geändert. Fügen Sie den Layer erneut hinzu.</translation>
    </message>
    <message>
        <source>A comma in the key makes this feature of {table} ambiguous. View the latest revision on the map, and pick the feature there.</source>
        <translation>Ein Komma im Schlüssel macht dieses Objekt von {table} mehrdeutig. Zeigen Sie die neueste Revision auf der Karte an und wählen Sie das Objekt dort.</translation>
    </message>
    <message>
        <source>{path} is no longer needed, but could not be deleted: {why}</source>
        <translation>{path} wird nicht mehr gebraucht, ließ sich aber nicht löschen: {why}</translation>
    </message>
    <message>
        <source>Geostrata ran into a fault of its own: {error}. The message log has the details.</source>
        <translation>In Geostrata ist ein interner Fehler aufgetreten: {error}. Einzelheiten stehen in den Protokollmeldungen.</translation>
    </message>
    <message>
        <source>Cancel</source>
        <translation>Abbrechen</translation>
    </message>
    <message>
        <source>and {count} more</source>
        <translation>und {count} weitere</translation>
    </message>
    <message>
        <source>{schema} at revision {rev} ({branch})</source>
        <translation>{schema} bei Revision {rev} ({branch})</translation>
    </message>
    <message>
        <source>{count:# vertex|# vertices}</source>
        <translation>{count:# Stützpunkt|# Stützpunkte}</translation>
    </message>
    <message>
        <source>A branch is a line of work of its own, such as a plan. It can be merged back later.</source>
        <translation>Ein Zweig ist ein eigener Arbeitsstrang, etwa eine Planung. Er lässt sich später wieder zusammenführen.</translation>
    </message>
    <message>
        <source>New branch</source>
        <translation>Neuer Zweig</translation>
    </message>
    <message>
        <source>Create branch</source>
        <translation>Zweig anlegen</translation>
    </message>
    <message>
        <source>Name</source>
        <translation>Name</translation>
    </message>
    <message>
        <source>Start from</source>
        <translation>Ausgehend von</translation>
    </message>
    <message>
        <source>Purpose</source>
        <translation>Zweck</translation>
    </message>
    <message>
        <source>Optional</source>
        <translation>Optional</translation>
    </message>
    <message>
        <source>Switch to it, and take my pending edits along</source>
        <translation>Dorthin wechseln und meine offenen Änderungen mitnehmen</translation>
    </message>
    <message>
        <source>Switch to it</source>
        <translation>Dorthin wechseln</translation>
    </message>
    <message>
        <source>Check it out…</source>
        <translation>Auschecken…</translation>
    </message>
    <message>
        <source>The branch {branch} is created.</source>
        <translation>Der Zweig {branch} ist angelegt.</translation>
    </message>
    <message>
        <source>Working copies of {branch} take the new name when they update.</source>
        <translation>Arbeitskopien von {branch} erhalten den neuen Namen beim Aktualisieren.</translation>
    </message>
    <message>
        <source>Rename a branch</source>
        <translation>Zweig umbenennen</translation>
    </message>
    <message>
        <source>Rename</source>
        <translation>Umbenennen</translation>
    </message>
    <message>
        <source>New name</source>
        <translation>Neuer Name</translation>
    </message>
    <message>
        <source>{old} is now called {new}.</source>
        <translation>{old} heißt jetzt {new}.</translation>
    </message>
    <message>
        <source>{branch} takes commits again.</source>
        <translation>In {branch} kann wieder eingecheckt werden.</translation>
    </message>
    <message>
        <source>Locking a branch</source>
        <translation>Ein Zweig wird gesperrt</translation>
    </message>
    <message>
        <source>Unlocking a branch</source>
        <translation>Ein Zweig wird entsperrt</translation>
    </message>
    <message>
        <source>{branch} is locked against commits, and its tables against edits from any program.</source>
        <translation>{branch} ist für das Einchecken gesperrt, und seine Tabellen für Änderungen aus jedem Programm.</translation>
    </message>
    <message>
        <source>{branch} is locked against commits.</source>
        <translation>{branch} ist für das Einchecken gesperrt.</translation>
    </message>
    <message>
        <source>Delete {branch}? Unless it was merged, released or branched from, its revisions are lost for good.</source>
        <translation>{branch} löschen? Wenn der Zweig nicht zusammengeführt, freigegeben oder verzweigt wurde, gehen seine Revisionen endgültig verloren.</translation>
    </message>
    <message>
        <source>Delete a branch</source>
        <translation>Zweig löschen</translation>
    </message>
    <message>
        <source>Delete</source>
        <translation>Löschen</translation>
    </message>
    <message>
        <source>The branch {branch} is deleted.</source>
        <translation>Der Zweig {branch} ist gelöscht.</translation>
    </message>
    <message>
        <source>A release gives a revision a name for good. It can never be moved.</source>
        <translation>Eine Freigabe gibt einer Revision dauerhaft einen Namen. Sie lässt sich nie verschieben.</translation>
    </message>
    <message>
        <source>New release</source>
        <translation>Neue Freigabe</translation>
    </message>
    <message>
        <source>Create release</source>
        <translation>Freigabe anlegen</translation>
    </message>
    <message>
        <source>Note</source>
        <translation>Notiz</translation>
    </message>
    <message>
        <source>Revision {rev} is released as {name}.</source>
        <translation>Revision {rev} ist als {name} freigegeben.</translation>
    </message>
    <message>
        <source>Updating {name}</source>
        <translation>{name} wird aktualisiert</translation>
    </message>
    <message>
        <source>The layers now show {branch}.</source>
        <translation>Die Layer zeigen jetzt {branch}.</translation>
    </message>
    <message>
        <source>Switching to {branch}</source>
        <translation>Wechsel zu {branch}</translation>
    </message>
    <message>
        <source>Take your {count:pending edit|# pending edits} along to {branch}? To leave your work on {current}, cancel and commit first.</source>
        <translation>Ihre {count:offene Änderung|# offenen Änderungen} nach {branch} mitnehmen? Soll Ihre Arbeit auf {current} bleiben, brechen Sie ab und checken Sie zuerst ein.</translation>
    </message>
    <message>
        <source>Switch branch</source>
        <translation>Zweig wechseln</translation>
    </message>
    <message>
        <source>Take along and switch</source>
        <translation>Mitnehmen und wechseln</translation>
    </message>
    <message>
        <source>Reading the working copy</source>
        <translation>Die Arbeitskopie wird gelesen</translation>
    </message>
    <message>
        <source>Your changes break no rule.</source>
        <translation>Ihre Änderungen verletzen keine Regel.</translation>
    </message>
    <message>
        <source>Checking {name}</source>
        <translation>{name} wird geprüft</translation>
    </message>
    <message>
        <source>Saved. Now tick the changes to discard.</source>
        <translation>Gespeichert. Haken Sie nun die Änderungen an, die verworfen werden sollen.</translation>
    </message>
    <message>
        <source>{count:# change|# changes} discarded.</source>
        <translation>{count:# Änderung|# Änderungen} verworfen.</translation>
    </message>
    <message>
        <source>Discard changes</source>
        <translation>Änderungen verwerfen</translation>
    </message>
    <message>
        <source>Discard</source>
        <translation>Verwerfen</translation>
    </message>
    <message>
        <source>Put {count:# feature back as it was|# features back as they were} before your edits? This cannot be undone.</source>
        <translation>{count:# Objekt|# Objekte} auf den Stand vor Ihren Änderungen zurücksetzen? Das lässt sich nicht rückgängig machen.</translation>
    </message>
    <message>
        <source>Give up this merge, and the decisions that you made in it? The server has not changed.</source>
        <translation>Diese Zusammenführung samt Ihren Entscheidungen aufgeben? Auf dem Server hat sich nichts geändert.</translation>
    </message>
    <message>
        <source>All edits are saved to {name}.</source>
        <translation>Alle Änderungen sind in {name} gespeichert.</translation>
    </message>
    <message>
        <source>{name} stays, as it still holds edits.</source>
        <translation>{name} bleibt, da es noch Änderungen enthält.</translation>
    </message>
    <message>
        <source>The review's layers and file are removed.</source>
        <translation>Die Layer und die Datei der Durchsicht sind entfernt.</translation>
    </message>
    <message>
        <source>Update my working copy</source>
        <translation>Meine Arbeitskopie aktualisieren</translation>
    </message>
    <message>
        <source>Resolve conflicts…</source>
        <translation>Konflikte lösen…</translation>
    </message>
    <message>
        <source>Opening a revision</source>
        <translation>Eine Revision wird geöffnet</translation>
    </message>
    <message>
        <source>Show the data as it was, for instance at 12, at a release, on 2030-12-31 or yesterday.</source>
        <translation>Die Daten in einem früheren Stand zeigen, etwa bei 12, bei einer Freigabe, am 2030-12-31 oder gestern (yesterday).</translation>
    </message>
    <message>
        <source>View a revision</source>
        <translation>Revision ansehen</translation>
    </message>
    <message>
        <source>View</source>
        <translation>Ansehen</translation>
    </message>
    <message>
        <source>Any; trunk for a date</source>
        <translation>Beliebig; bei einem Datum trunk</translation>
    </message>
    <message>
        <source>Who changed {what}</source>
        <translation>Wer was geändert hat: {what}</translation>
    </message>
    <message>
        <source>Finding who changed what</source>
        <translation>Es wird ermittelt, wer was geändert hat</translation>
    </message>
    <message>
        <source>{schema} has no spatial rules. Its owner sets them in Table settings.</source>
        <translation>{schema} hat keine räumlichen Regeln. Der Eigentümer legt sie in den Tabelleneinstellungen fest.</translation>
    </message>
    <message>
        <source>Breaches in {what}</source>
        <translation>Verstöße in {what}</translation>
    </message>
    <message>
        <source>Zoom to them</source>
        <translation>Darauf zoomen</translation>
    </message>
    <message>
        <source>{count:# breach is|# breaches are} on the map.</source>
        <translation>{count:# Verstoß ist|# Verstöße sind} auf der Karte.</translation>
    </message>
    <message>
        <source>No spatial rule is broken in {what}.</source>
        <translation>In {what} wird gegen keine räumliche Regel verstoßen.</translation>
    </message>
    <message>
        <source>Finding breaches</source>
        <translation>Verstöße werden gesucht</translation>
    </message>
    <message>
        <source>Comparing revisions</source>
        <translation>Revisionen werden verglichen</translation>
    </message>
    <message>
        <source>Show the features that were added, modified and deleted between two revisions.</source>
        <translation>Die Objekte zeigen, die zwischen zwei Revisionen hinzugefügt, geändert und gelöscht wurden.</translation>
    </message>
    <message>
        <source>Compare</source>
        <translation>Vergleichen</translation>
    </message>
    <message>
        <source>From</source>
        <translation>Von</translation>
    </message>
    <message>
        <source>To</source>
        <translation>Bis</translation>
    </message>
    <message>
        <source>Save all tables as they are at {rev} in a new GeoPackage.</source>
        <translation>Alle Tabellen im Stand von {rev} in einem neuen GeoPackage speichern.</translation>
    </message>
    <message>
        <source>Export</source>
        <translation>Exportieren</translation>
    </message>
    <message>
        <source>Save as</source>
        <translation>Speichern als</translation>
    </message>
    <message>
        <source>Add who last changed each feature, and when</source>
        <translation>Ergänzen, wer jedes Objekt zuletzt geändert hat und wann</translation>
    </message>
    <message>
        <source>Save what changed from revision {old} to {new} in a new GeoPackage.</source>
        <translation>Die Änderungen von Revision {old} bis {new} in einem neuen GeoPackage speichern.</translation>
    </message>
    <message>
        <source>Export changes</source>
        <translation>Änderungen exportieren</translation>
    </message>
    <message>
        <source>{layer} is not versioned.</source>
        <translation>{layer} ist nicht versioniert.</translation>
    </message>
    <message>
        <source>{schema}: changes from {old} to {new}</source>
        <translation>{schema}: Änderungen von {old} bis {new}</translation>
    </message>
    <message>
        <source>The changes from revision {old} to {new} are on the map.</source>
        <translation>Die Änderungen von Revision {old} bis {new} sind auf der Karte.</translation>
    </message>
    <message>
        <source>No feature differs between revisions {old} and {new}.</source>
        <translation>Kein Objekt unterscheidet sich zwischen den Revisionen {old} und {new}.</translation>
    </message>
    <message>
        <source>Saved as {path}.</source>
        <translation>Gespeichert als {path}.</translation>
    </message>
    <message>
        <source>The manual is not built yet. Run "make manual", or read its Markdown pages.</source>
        <translation>Das Handbuch ist noch nicht erzeugt. Führen Sie „make manual“ aus oder lesen Sie die Markdown-Seiten.</translation>
    </message>
    <message>
        <source>Open the folder</source>
        <translation>Ordner öffnen</translation>
    </message>
    <message>
        <source>No program was found to open {path}.</source>
        <translation>Es wurde kein Programm gefunden, das {path} öffnet.</translation>
    </message>
    <message>
        <source>Into</source>
        <translation>Nach</translation>
    </message>
    <message>
        <source>Bring into one branch what changed on another since they last met.</source>
        <translation>In einen Zweig holen, was sich in einem anderen seit dem letzten gemeinsamen Stand geändert hat.</translation>
    </message>
    <message>
        <source>Merge branches</source>
        <translation>Zweige zusammenführen</translation>
    </message>
    <message>
        <source>Merge</source>
        <translation>Zusammenführen</translation>
    </message>
    <message>
        <source>Undo revision {rev}, "{message}", with a new revision. The history keeps both.</source>
        <translation>Revision {rev}, „{message}“, mit einer neuen Revision zurücknehmen. Die Historie behält beide.</translation>
    </message>
    <message>
        <source>Revert a revision</source>
        <translation>Revision zurücknehmen</translation>
    </message>
    <message>
        <source>Revert</source>
        <translation>Zurücknehmen</translation>
    </message>
    <message>
        <source>Put a whole branch back as it was at revision {rev}. The history keeps what came after.</source>
        <translation>Einen ganzen Zweig im Stand von Revision {rev} wiederherstellen. Die Historie behält, was danach kam.</translation>
    </message>
    <message>
        <source>Restore a branch</source>
        <translation>Zweig wiederherstellen</translation>
    </message>
    <message>
        <source>Restore</source>
        <translation>Wiederherstellen</translation>
    </message>
    <message>
        <source>Put {feature} back as it was at revision {rev}.</source>
        <translation>{feature} im Stand von Revision {rev} wiederherstellen.</translation>
    </message>
    <message>
        <source>Restore a feature</source>
        <translation>Objekt wiederherstellen</translation>
    </message>
    <message>
        <source>Select features in a layer of {schema} first.</source>
        <translation>Wählen Sie zuerst Objekte in einem Layer von {schema}.</translation>
    </message>
    <message>
        <source>Put the {count:selected feature back as it was|# selected features back as they were} at revision {rev}.</source>
        <translation>{count:Das gewählte Objekt|Die # gewählten Objekte} im Stand von Revision {rev} wiederherstellen.</translation>
    </message>
    <message>
        <source>Restore features</source>
        <translation>Objekte wiederherstellen</translation>
    </message>
    <message>
        <source>On branch</source>
        <translation>Im Zweig</translation>
    </message>
    <message>
        <source>Listing branches</source>
        <translation>Zweige werden gelesen</translation>
    </message>
    <message>
        <source>{branch} needed no change.</source>
        <translation>{branch} brauchte keine Änderung.</translation>
    </message>
    <message>
        <source>Work offline…</source>
        <translation>Offline arbeiten…</translation>
    </message>
    <message>
        <source>Work online</source>
        <translation>Online arbeiten</translation>
    </message>
    <message>
        <source>The project works offline, in {name}. Save the project, edit as usual, then commit.</source>
        <translation>Das Projekt arbeitet offline, in {name}. Speichern Sie das Projekt, bearbeiten Sie wie gewohnt und checken Sie dann ein.</translation>
    </message>
    <message>
        <source>{name} holds none of the project's layers.</source>
        <translation>{name} enthält keinen Layer des Projekts.</translation>
    </message>
    <message>
        <source>These layers stay on {name}: {layers}.</source>
        <translation>Diese Layer bleiben auf {name}: {layers}.</translation>
    </message>
    <message>
        <source>The layers show what they did before, whatever {branch} holds.</source>
        <translation>Die Layer zeigen dasselbe wie zuvor, unabhängig vom Inhalt von {branch}.</translation>
    </message>
    <message>
        <source>The project works online again.</source>
        <translation>Das Projekt arbeitet wieder online.</translation>
    </message>
    <message>
        <source>The project works offline in {files}, which cannot be found. Its layers can go back to the server. Edits that were not committed stay in that file.</source>
        <translation>Das Projekt arbeitet offline in {files}, was nicht zu finden ist. Seine Layer können zum Server zurückkehren. Nicht eingecheckte Änderungen bleiben in jener Datei.</translation>
    </message>
    <message>
        <source>{name} has changes that the server lacks, so the layers would no longer show them. Commit them first, or discard them in the Changes tab.</source>
        <translation>{name} hat Änderungen, die dem Server fehlen; die Layer würden sie nicht mehr zeigen. Checken Sie sie zuerst ein oder verwerfen Sie sie im Reiter „Änderungen“.</translation>
    </message>
    <message>
        <source>Commit…</source>
        <translation>Einchecken…</translation>
    </message>
    <message>
        <source>Imported into {table}: {counts}. Review, then commit.</source>
        <translation>In {table} importiert: {counts}. Prüfen Sie die Änderungen und checken Sie sie dann ein.</translation>
    </message>
    <message>
        <source>A crew can edit the package in QField, Mergin Maps, ArcGIS or any QGIS. Give them the whole folder.</source>
        <translation>Ein Trupp kann das Paket in QField, Mergin Maps, ArcGIS oder jedem QGIS bearbeiten. Geben Sie ihm den ganzen Ordner.</translation>
    </message>
    <message>
        <source>Pack</source>
        <translation>Packen</translation>
    </message>
    <message>
        <source>Everywhere</source>
        <translation>Überall</translation>
    </message>
    <message>
        <source>Current map extent</source>
        <translation>Aktuelle Kartenausdehnung</translation>
    </message>
    <message>
        <source>Area</source>
        <translation>Gebiet</translation>
    </message>
    <message>
        <source>Selected polygons</source>
        <translation>Gewählte Polygone</translation>
    </message>
    <message>
        <source>Bring back</source>
        <translation>Zurückholen</translation>
    </message>
    <message>
        <source>Log in…</source>
        <translation>Anmelden…</translation>
    </message>
    <message>
        <source>Record table changes</source>
        <translation>Tabellenänderungen erfassen</translation>
    </message>
    <message>
        <source>Rescue edits…</source>
        <translation>Änderungen retten…</translation>
    </message>
    <message>
        <source>Log in to {database}. The password is kept only until QGIS closes.</source>
        <translation>Melden Sie sich bei {database} an. Das Passwort bleibt nur bis zum Beenden von QGIS gespeichert.</translation>
    </message>
    <message>
        <source>Log in</source>
        <translation>Anmelden</translation>
    </message>
    <message>
        <source>User name</source>
        <translation>Benutzername</translation>
    </message>
    <message>
        <source>Password</source>
        <translation>Passwort</translation>
    </message>
    <message>
        <source>If the server has moved, choose its new connection. It must lead to the same repository.</source>
        <translation>Wenn der Server umgezogen ist, wählen Sie seine neue Verbindung. Sie muss zum selben Repositorium führen.</translation>
    </message>
    <message>
        <source>Change the connection</source>
        <translation>Verbindung ändern</translation>
    </message>
    <message>
        <source>Connect</source>
        <translation>Verbinden</translation>
    </message>
    <message>
        <source>Connection</source>
        <translation>Verbindung</translation>
    </message>
    <message>
        <source>{name} now uses {database}.</source>
        <translation>{name} verwendet jetzt {database}.</translation>
    </message>
    <message>
        <source>Check out afresh, and carry your pending edits over. {name} stays as it is.</source>
        <translation>Neu auschecken und Ihre ausstehenden Änderungen übertragen. {name} bleibt unverändert.</translation>
    </message>
    <message>
        <source>Rescue edits</source>
        <translation>Änderungen retten</translation>
    </message>
    <message>
        <source>Rescue</source>
        <translation>Retten</translation>
    </message>
    <message>
        <source>The same, or else trunk</source>
        <translation>Derselbe, sonst trunk</translation>
    </message>
    <message>
        <source>{count:# edit|# edits} carried over to {name}.</source>
        <translation>{count:# Änderung|# Änderungen} nach {name} übertragen.</translation>
    </message>
    <message>
        <source>Select them</source>
        <translation>Auswählen</translation>
    </message>
    <message>
        <source>Filter the layer to them</source>
        <translation>Den Layer darauf filtern</translation>
    </message>
    <message>
        <source>View them from the server</source>
        <translation>Vom Server ansehen</translation>
    </message>
    <message>
        <source>Check them out</source>
        <translation>Auschecken</translation>
    </message>
    <message>
        <source>The new edition is selected. Added: {tables}. Edit it, then commit.</source>
        <translation>Die neue Ausgabe ist gewählt. Hinzugefügt: {tables}. Bearbeiten Sie sie und checken Sie dann ein.</translation>
    </message>
    <message>
        <source>Copy this feature of {table}, with all that belongs to it, as a new edition beside it.</source>
        <translation>Dieses Objekt von {table} mit allem, was dazugehört, als neue Ausgabe daneben kopieren.</translation>
    </message>
    <message>
        <source>New edition</source>
        <translation>Neue Ausgabe</translation>
    </message>
    <message>
        <source>Create edition</source>
        <translation>Ausgabe anlegen</translation>
    </message>
    <message>
        <source>{count:# feature|# features} of {table} selected.</source>
        <translation>{count:# Objekt|# Objekte} von {table} gewählt.</translation>
    </message>
    <message>
        <source>{table} is filtered. The layer's own Filter dialog clears that.</source>
        <translation>{table} ist gefiltert. Im Filterdialog des Layers lässt sich das aufheben.</translation>
    </message>
    <message>
        <source>{table} where {conditions}</source>
        <translation>{table} mit {conditions}</translation>
    </message>
    <message>
        <source>Edit the versioned tables as always: each save goes into the history. To work offline or on a branch, check out a working copy.</source>
        <translation>Bearbeiten Sie die versionierten Tabellen wie immer: Jedes Speichern geht in die Historie. Um offline oder auf einem Zweig zu arbeiten, checken Sie eine Arbeitskopie aus.</translation>
    </message>
    <message>
        <source>To edit, check out a working copy.</source>
        <translation>Checken Sie zum Bearbeiten eine Arbeitskopie aus.</translation>
    </message>
    <message>
        <source>"{schema}" was historized by qgis-versioning. Geostrata can take it over, with every revision and branch. Commit that plugin's working copies first: afterwards they can no longer be committed.</source>
        <translation>„{schema}“ wurde mit qgis-versioning historisiert. Geostrata kann es mit allen Revisionen und Zweigen übernehmen. Checken Sie zuerst die Arbeitskopien jener Erweiterung ein: Danach ist das nicht mehr möglich.</translation>
    </message>
    <message>
        <source>Adopt a schema</source>
        <translation>Schema übernehmen</translation>
    </message>
    <message>
        <source>Adopt</source>
        <translation>Übernehmen</translation>
    </message>
    <message>
        <source>{schema} is adopted.</source>
        <translation>{schema} ist übernommen.</translation>
    </message>
    <message>
        <source>{name} is ready. Edit its layers as usual, then commit.</source>
        <translation>{name} ist bereit. Bearbeiten Sie die Layer wie gewohnt und checken Sie dann ein.</translation>
    </message>
    <message>
        <source>Open a working copy</source>
        <translation>Arbeitskopie öffnen</translation>
    </message>
    <message>
        <source>All files</source>
        <translation>Alle Dateien</translation>
    </message>
    <message>
        <source>Open a repository</source>
        <translation>Repositorium öffnen</translation>
    </message>
    <message>
        <source>Open</source>
        <translation>Öffnen</translation>
    </message>
    <message>
        <source>Now versioned: {tables}.</source>
        <translation>Jetzt versioniert: {tables}.</translation>
    </message>
    <message>
        <source>{schema} has live tables now.</source>
        <translation>{schema} hat jetzt Live-Tabellen.</translation>
    </message>
    <message>
        <source>The layers of trunk are back on the tables, and can be edited.</source>
        <translation>Die Layer von trunk zeigen wieder die Tabellen und lassen sich bearbeiten.</translation>
    </message>
    <message>
        <source>Their layers show the latest state, read-only.</source>
        <translation>Ihre Layer zeigen schreibgeschützt den neuesten Stand.</translation>
    </message>
    <message>
        <source>Working copies get them when they update.</source>
        <translation>Arbeitskopien erhalten sie beim Aktualisieren.</translation>
    </message>
    <message>
        <source>Each save goes into the history.</source>
        <translation>Jedes Speichern geht in die Historie.</translation>
    </message>
    <message>
        <source>Check out…</source>
        <translation>Auschecken…</translation>
    </message>
    <message>
        <source>Recording table changes</source>
        <translation>Tabellenänderungen werden erfasst</translation>
    </message>
    <message>
        <source>Move old versions to a schema of their own, which keeps the tables small. All history stays readable.</source>
        <translation>Alte Versionen in ein eigenes Schema verschieben, damit die Tabellen klein bleiben. Die ganze Historie bleibt lesbar.</translation>
    </message>
    <message>
        <source>Archive old versions</source>
        <translation>Alte Versionen archivieren</translation>
    </message>
    <message>
        <source>Archive</source>
        <translation>Archivieren</translation>
    </message>
    <message>
        <source>Ended before</source>
        <translation>Beendet vor</translation>
    </message>
    <message>
        <source>{count:# version|# versions} archived.</source>
        <translation>{count:# Version|# Versionen} archiviert.</translation>
    </message>
    <message>
        <source>The history of {schema} needs attention.</source>
        <translation>Die Historie von {schema} braucht Aufmerksamkeit.</translation>
    </message>
    <message>
        <source>{schema} is damaged.</source>
        <translation>{schema} ist beschädigt.</translation>
    </message>
    <message>
        <source>{schema} is sound.</source>
        <translation>{schema} ist in Ordnung.</translation>
    </message>
    <message>
        <source>Verifying {schema}</source>
        <translation>{schema} wird überprüft</translation>
    </message>
    <message>
        <source>Its owner can upgrade {schema}, which protects its history better.</source>
        <translation>Der Eigentümer kann {schema} umstellen, was die Historie besser schützt.</translation>
    </message>
    <message>
        <source>Upgrade and repair…</source>
        <translation>Umstellen und reparieren…</translation>
    </message>
    <message>
        <source>Bring {schema} to today's format, and repair its guards and privileges? No feature changes. Afterwards, everyone who uses it needs this version of Geostrata or a later one.</source>
        <translation>{schema} auf das heutige Format umstellen und Schutzmechanismen und Rechte reparieren? Kein Objekt ändert sich. Danach brauchen alle, die es nutzen, diese Version von Geostrata oder eine neuere.</translation>
    </message>
    <message>
        <source>What was amiss before:</source>
        <translation>Was zuvor nicht stimmte:</translation>
    </message>
    <message>
        <source>{schema} is up to date.</source>
        <translation>{schema} ist auf dem neuesten Stand.</translation>
    </message>
    <message>
        <source>Upgrade and repair</source>
        <translation>Umstellen und reparieren</translation>
    </message>
    <message>
        <source>Upgrade</source>
        <translation>Umstellen</translation>
    </message>
    <message>
        <source>Stop versioning {schema}? Its tables become plain ones that hold one branch. Edits that wait in working copies can then no longer be committed.</source>
        <translation>Die Versionierung von {schema} beenden? Die Tabellen werden zu gewöhnlichen Tabellen mit den Daten eines Zweigs. Änderungen, die in Arbeitskopien ausstehen, lassen sich dann nicht mehr einchecken.</translation>
    </message>
    <message>
        <source>Stop versioning {schema}? Its tables stay as they are, unless you keep the data of another branch than trunk. Edits that wait in working copies can then no longer be committed.</source>
        <translation>{schema} nicht mehr versionieren? Die Tabellen bleiben, wie sie sind, außer Sie behalten die Daten eines anderen Zweigs als trunk. Änderungen, die in Arbeitskopien warten, lassen sich dann nicht mehr einchecken.</translation>
    </message>
    <message>
        <source>Unhistorize</source>
        <translation>Historisierung aufheben</translation>
    </message>
    <message>
        <source>Keep the data of</source>
        <translation>Daten behalten von</translation>
    </message>
    <message>
        <source>Keep the history in a schema beside it</source>
        <translation>Die Historie in einem eigenen Schema behalten</translation>
    </message>
    <message>
        <source>The history is in "{schema}".</source>
        <translation>Die Historie liegt in „{schema}“.</translation>
    </message>
    <message>
        <source>{schema} is no longer versioned.</source>
        <translation>{schema} wird nicht mehr versioniert.</translation>
    </message>
    <message>
        <source>{schema} has plain tables again.</source>
        <translation>{schema} hat wieder gewöhnliche Tabellen.</translation>
    </message>
    <message>
        <source>The tables have not changed.</source>
        <translation>Die Tabellen haben sich nicht geändert.</translation>
    </message>
    <message>
        <source>Recorded: {what}</source>
        <translation>Erfasst: {what}</translation>
    </message>
    <message>
        <source>Only the selected features</source>
        <translation>Nur die gewählten Objekte</translation>
    </message>
    <message>
        <source>Whatever these features link to comes along.</source>
        <translation>Alles, worauf diese Objekte verweisen, kommt mit.</translation>
    </message>
    <message>
        <source>All features</source>
        <translation>Alle Objekte</translation>
    </message>
    <message>
        <source>Tick at least one table.</source>
        <translation>Haken Sie mindestens eine Tabelle an.</translation>
    </message>
    <message>
        <source>Check out a working copy</source>
        <translation>Arbeitskopie auschecken</translation>
    </message>
    <message>
        <source>The latest; or a number, release or date</source>
        <translation>Die neueste; oder Nummer, Freigabe oder Datum</translation>
    </message>
    <message>
        <source>Only a part of the data</source>
        <translation>Nur ein Teil der Daten</translation>
    </message>
    <message>
        <source>A working copy is your own file to edit, with or without the server.</source>
        <translation>Eine Arbeitskopie ist Ihre eigene Datei zum Bearbeiten, mit oder ohne Server.</translation>
    </message>
    <message>
        <source>These come along read-only:</source>
        <translation>Diese kommen schreibgeschützt mit:</translation>
    </message>
    <message>
        <source>Choose where to save the working copy.</source>
        <translation>Wählen Sie, wo die Arbeitskopie gespeichert werden soll.</translation>
    </message>
    <message>
        <source>Finding the revision</source>
        <translation>Die Revision wird gesucht</translation>
    </message>
    <message>
        <source>A change applies to all branches. Working copies take it when they update.</source>
        <translation>Eine Änderung gilt für alle Zweige. Arbeitskopien erhalten sie beim Aktualisieren.</translation>
    </message>
    <message>
        <source>Columns of {schema}</source>
        <translation>Spalten von {schema}</translation>
    </message>
    <message>
        <source>Required</source>
        <translation>Pflicht</translation>
    </message>
    <message>
        <source>yes</source>
        <translation>ja</translation>
    </message>
    <message>
        <source>Default</source>
        <translation>Vorgabewert</translation>
    </message>
    <message>
        <source>Add…</source>
        <translation>Hinzufügen…</translation>
    </message>
    <message>
        <source>Rename…</source>
        <translation>Umbenennen…</translation>
    </message>
    <message>
        <source>Link…</source>
        <translation>Verknüpfen…</translation>
    </message>
    <message>
        <source>Drop…</source>
        <translation>Löschen…</translation>
    </message>
    <message>
        <source>The features of {table} get the default, or stay empty.</source>
        <translation>Die Objekte von {table} erhalten den Vorgabewert oder bleiben leer.</translation>
    </message>
    <message>
        <source>Add a column</source>
        <translation>Spalte hinzufügen</translation>
    </message>
    <message>
        <source>Add column</source>
        <translation>Spalte hinzufügen</translation>
    </message>
    <message>
        <source>A value is required</source>
        <translation>Ein Wert ist Pflicht</translation>
    </message>
    <message>
        <source>Earlier revisions keep the name {column}.</source>
        <translation>Frühere Revisionen behalten den Namen {column}.</translation>
    </message>
    <message>
        <source>Rename a column</source>
        <translation>Spalte umbenennen</translation>
    </message>
    <message>
        <source>Each value of {column} must be a key of the other table, on all branches.</source>
        <translation>Jeder Wert von {column} muss in allen Zweigen ein Schlüssel der anderen Tabelle sein.</translation>
    </message>
    <message>
        <source>Link a column</source>
        <translation>Spalte verknüpfen</translation>
    </message>
    <message>
        <source>Add link</source>
        <translation>Verknüpfung hinzufügen</translation>
    </message>
    <message>
        <source>Links to</source>
        <translation>Verknüpft mit</translation>
    </message>
    <message>
        <source>Refuse</source>
        <translation>Ablehnen</translation>
    </message>
    <message>
        <source>Delete this too</source>
        <translation>Dieses Objekt auch löschen</translation>
    </message>
    <message>
        <source>Empty the field</source>
        <translation>Das Feld leeren</translation>
    </message>
    <message>
        <source>On deleting that</source>
        <translation>Beim Löschen des Ziels</translation>
    </message>
    <message>
        <source>Drop {column} from {table} on all branches? Earlier revisions keep its values.</source>
        <translation>{column} in allen Zweigen aus {table} löschen? Frühere Revisionen behalten die Werte.</translation>
    </message>
    <message>
        <source>Drop a column</source>
        <translation>Spalte löschen</translation>
    </message>
    <message>
        <source>Drop</source>
        <translation>Löschen</translation>
    </message>
    <message>
        <source>Commit to {branch}</source>
        <translation>In {branch} einchecken</translation>
    </message>
    <message>
        <source>What did you change, and why? {keys} commits.</source>
        <translation>Was haben Sie geändert, und warum? {keys} checkt ein.</translation>
    </message>
    <message>
        <source>{count} of {total:# change|# changes} {count:is|are} ticked. Changes that they depend on are committed too.</source>
        <translation>{count} von {total:# Änderung|# Änderungen} {count:ist|sind} angehakt. Änderungen, von denen sie abhängen, werden mit eingecheckt.</translation>
    </message>
    <message>
        <source>Update and commit</source>
        <translation>Aktualisieren und einchecken</translation>
    </message>
    <message>
        <source>{branch} has {count:# new revision. It is|# new revisions. They are} brought in first, and your edits are kept.</source>
        <translation>{branch} hat {count:# neue Revision. Sie wird|# neue Revisionen. Sie werden} zuerst geholt, und Ihre Änderungen bleiben erhalten.</translation>
    </message>
    <message>
        <source>Conflicts in {name}</source>
        <translation>Konflikte in {name}</translation>
    </message>
    <message>
        <source>Feature</source>
        <translation>Objekt</translation>
    </message>
    <message>
        <source>Keep mine</source>
        <translation>Meine behalten</translation>
    </message>
    <message>
        <source>Keep theirs</source>
        <translation>Die der anderen behalten</translation>
    </message>
    <message>
        <source>Combine shapes</source>
        <translation>Geometrien kombinieren</translation>
    </message>
    <message>
        <source>Repair</source>
        <translation>Reparieren</translation>
    </message>
    <message>
        <source>Use the result</source>
        <translation>Ergebnis verwenden</translation>
    </message>
    <message>
        <source>Undo</source>
        <translation>Rückgängig</translation>
    </message>
    <message>
        <source>Resolve many</source>
        <translation>Mehrere lösen</translation>
    </message>
    <message>
        <source>Previous</source>
        <translation>Vorheriger</translation>
    </message>
    <message>
        <source>Next</source>
        <translation>Nächster</translation>
    </message>
    <message>
        <source>Show on map</source>
        <translation>Auf der Karte zeigen</translation>
    </message>
    <message>
        <source>Reading the conflicts</source>
        <translation>Die Konflikte werden gelesen</translation>
    </message>
    <message>
        <source>{count:# conflict|# conflicts} left</source>
        <translation>Noch {count:# Konflikt|# Konflikte}</translation>
    </message>
    <message>
        <source>All conflicts are resolved.</source>
        <translation>Alle Konflikte sind gelöst.</translation>
    </message>
    <message>
        <source>{keep} for the {count} selected</source>
        <translation>{keep} für die {count} gewählten</translation>
    </message>
    <message>
        <source>{keep} for all</source>
        <translation>{keep} für alle</translation>
    </message>
    <message>
        <source>Repair all that can be</source>
        <translation>Alle reparieren, bei denen es geht</translation>
    </message>
    <message>
        <source>This can delete</source>
        <translation>Das kann löschen</translation>
    </message>
    <message>
        <source>Find it out</source>
        <translation>Selbst herausfinden</translation>
    </message>
    <message>
        <source>The file's own, or else the table's</source>
        <translation>Die der Datei, sonst die der Tabelle</translation>
    </message>
    <message>
        <source>Point</source>
        <translation>Punkt</translation>
    </message>
    <message>
        <source>Comma</source>
        <translation>Komma</translation>
    </message>
    <message>
        <source>Day first</source>
        <translation>Tag zuerst</translation>
    </message>
    <message>
        <source>Month first</source>
        <translation>Monat zuerst</translation>
    </message>
    <message>
        <source>SRID</source>
        <translation>SRID</translation>
    </message>
    <message>
        <source>Encoding</source>
        <translation>Kodierung</translation>
    </message>
    <message>
        <source>Decimal mark</source>
        <translation>Dezimalzeichen</translation>
    </message>
    <message>
        <source>Dates</source>
        <translation>Datumsangaben</translation>
    </message>
    <message>
        <source>An SRID is a number such as 4326.</source>
        <translation>Eine SRID ist eine Zahl wie 4326.</translation>
    </message>
    <message>
        <source>Preview</source>
        <translation>Vorschau</translation>
    </message>
    <message>
        <source>A file</source>
        <translation>Eine Datei</translation>
    </message>
    <message>
        <source>The primary key, or else equal shapes</source>
        <translation>Der Primärschlüssel, sonst gleiche Geometrien</translation>
    </message>
    <message>
        <source>Put commas between several columns.</source>
        <translation>Trennen Sie mehrere Spalten mit Kommas.</translation>
    </message>
    <message>
        <source>Say how the file is written</source>
        <translation>Angeben, wie die Datei geschrieben ist</translation>
    </message>
    <message>
        <source>Row</source>
        <translation>Zeile</translation>
    </message>
    <message>
        <source>Problem</source>
        <translation>Problem</translation>
    </message>
    <message>
        <source>File</source>
        <translation>Datei</translation>
    </message>
    <message>
        <source>Or from</source>
        <translation>Oder aus</translation>
    </message>
    <message>
        <source>Layer</source>
        <translation>Layer</translation>
    </message>
    <message>
        <source>Only real differences become edits. You review and commit them as usual.</source>
        <translation>Nur echte Unterschiede werden zu Änderungen. Sie prüfen sie und checken sie wie gewohnt ein.</translation>
    </message>
    <message>
        <source>{layer} is no longer in the project.</source>
        <translation>{layer} ist nicht mehr im Projekt.</translation>
    </message>
    <message>
        <source>Import</source>
        <translation>Importieren</translation>
    </message>
    <message>
        <source>(ignored)</source>
        <translation>(ignoriert)</translation>
    </message>
    <message>
        <source>A revision number, branch, release or date</source>
        <translation>Revisionsnummer, Zweig, Freigabe oder Datum</translation>
    </message>
    <message>
        <source>Your name, as the history will show it</source>
        <translation>Ihr Name, wie ihn die Historie zeigen wird</translation>
    </message>
    <message>
        <source>GeoPackage</source>
        <translation>GeoPackage</translation>
    </message>
    <message>
        <source>Feature history</source>
        <translation>Objekthistorie</translation>
    </message>
    <message>
        <source>Date</source>
        <translation>Datum</translation>
    </message>
    <message>
        <source>Field</source>
        <translation>Feld</translation>
    </message>
    <message>
        <source>Old</source>
        <translation>Alt</translation>
    </message>
    <message>
        <source>New</source>
        <translation>Neu</translation>
    </message>
    <message>
        <source>Restore this version…</source>
        <translation>Diese Version wiederherstellen…</translation>
    </message>
    <message>
        <source>Reading the history</source>
        <translation>Die Historie wird gelesen</translation>
    </message>
    <message>
        <source>This feature is new. Its history begins when you commit it.</source>
        <translation>Dieses Objekt ist neu. Seine Historie beginnt, wenn Sie es einchecken.</translation>
    </message>
    <message>
        <source>Historize</source>
        <translation>Historisieren</translation>
    </message>
    <message>
        <source>From now on, the database will keep every version of these tables.</source>
        <translation>Von nun an bewahrt die Datenbank jede Version dieser Tabellen auf.</translation>
    </message>
    <message>
        <source>Way</source>
        <translation>Art</translation>
    </message>
    <message>
        <source>Tables</source>
        <translation>Tabellen</translation>
    </message>
    <message>
        <source>Untick a table whose link is only one-to-one.</source>
        <translation>Wählen Sie eine Tabelle ab, deren Verknüpfung nur eine 1:1-Beziehung ist.</translation>
    </message>
    <message>
        <source>Subtypes</source>
        <translation>Untertypen</translation>
    </message>
    <message>
        <source>This database has no tables that are not versioned yet.</source>
        <translation>Diese Datenbank hat keine Tabellen, die noch nicht versioniert sind.</translation>
    </message>
    <message>
        <source>Adopt…</source>
        <translation>Übernehmen…</translation>
    </message>
    <message>
        <source>Save or cancel your edits of {layers} first.</source>
        <translation>Speichern oder verwerfen Sie zuerst Ihre Änderungen an {layers}.</translation>
    </message>
    <message>
        <source>Looking at the tables</source>
        <translation>Die Tabellen werden untersucht</translation>
    </message>
    <message>
        <source>Convert</source>
        <translation>Umwandeln</translation>
    </message>
    <message>
        <source>This schema is historized in place. To convert it, choose "Live tables".</source>
        <translation>Dieses Schema ist an Ort und Stelle historisiert. Wählen Sie zum Umwandeln „Live-Tabellen“.</translation>
    </message>
    <message>
        <source>What is in the way</source>
        <translation>Was im Weg ist</translation>
    </message>
    <message>
        <source>What will change</source>
        <translation>Was sich ändern wird</translation>
    </message>
    <message>
        <source>{table} is a kind of {parent}</source>
        <translation>{table} ist eine Art von {parent}</translation>
    </message>
    <message>
        <source>Live tables</source>
        <translation>Live-Tabellen</translation>
    </message>
    <message>
        <source>In place</source>
        <translation>An Ort und Stelle</translation>
    </message>
    <message>
        <source>The tables stay as they are, and every edit from any program is recorded beside them.</source>
        <translation>Die Tabellen bleiben, wie sie sind, und jede Änderung aus jedem Programm wird daneben erfasst.</translation>
    </message>
    <message>
        <source>The tables hold every version themselves, and are edited only through working copies.</source>
        <translation>Die Tabellen enthalten selbst alle Versionen und werden nur über Arbeitskopien bearbeitet.</translation>
    </message>
    <message>
        <source>This can be undone at any time, with "Unhistorize…" under "Manage the repository".</source>
        <translation>Das lässt sich jederzeit rückgängig machen, mit „Historisierung aufheben…“ unter „Repositorium verwalten“.</translation>
    </message>
    <message>
        <source>History columns are added to {tables}. No feature changes.</source>
        <translation>Zu {tables} kommen Historienspalten hinzu. Kein Objekt ändert sich.</translation>
    </message>
    <message>
        <source>The tables can then be edited only through a working copy. Other programs read them through views.</source>
        <translation>Die Tabellen lassen sich dann nur noch über eine Arbeitskopie bearbeiten. Andere Programme lesen sie über Sichten.</translation>
    </message>
    <message>
        <source>The versioned tables lose their history columns, and hold the latest state of trunk.</source>
        <translation>Die versionierten Tabellen verlieren ihre Historienspalten und enthalten den neuesten Stand von trunk.</translation>
    </message>
    <message>
        <source>Every revision, branch and permission is kept, and working copies go on. There is no way back.</source>
        <translation>Alle Revisionen, Zweige und Berechtigungen bleiben erhalten, und Arbeitskopien funktionieren weiter. Es gibt keinen Weg zurück.</translation>
    </message>
    <message>
        <source>Triggers that record edits are added to {tables}. No column or feature changes.</source>
        <translation>{tables} erhalten Trigger, die Änderungen erfassen. Keine Spalte und kein Objekt ändert sich.</translation>
    </message>
    <message>
        <source>The history is kept in the schema "{schema}".</source>
        <translation>Die Historie liegt im Schema „{schema}“.</translation>
    </message>
    <message>
        <source>QGIS and other programs edit the tables directly. Each transaction becomes a revision on trunk.</source>
        <translation>QGIS und andere Programme bearbeiten die Tabellen direkt. Jede Transaktion wird eine Revision auf trunk.</translation>
    </message>
    <message>
        <source>Work offline</source>
        <translation>Offline arbeiten</translation>
    </message>
    <message>
        <source>The project's layers switch to a working copy, with their forms and relations, until you go online.</source>
        <translation>Die Layer des Projekts wechseln samt Formularen und Beziehungen in eine Arbeitskopie, bis Sie wieder online gehen.</translation>
    </message>
    <message>
        <source>This file exists. It is updated, and keeps the part of the data it has.</source>
        <translation>Diese Datei gibt es schon. Sie wird aktualisiert und behält ihren Ausschnitt der Daten.</translation>
    </message>
    <message>
        <source>The project has no layer on these versioned tables. Add some, or check out a new group of layers.</source>
        <translation>Das Projekt hat keinen Layer auf diesen versionierten Tabellen. Fügen Sie welche hinzu oder checken Sie eine neue Layergruppe aus.</translation>
    </message>
    <message>
        <source>{name} is a copy of another repository. Choose a new file.</source>
        <translation>{name} ist eine Kopie eines anderen Repositoriums. Wählen Sie eine neue Datei.</translation>
    </message>
    <message>
        <source>Another revision or another part of the data needs a new file.</source>
        <translation>Eine andere Revision oder ein anderer Ausschnitt der Daten braucht eine neue Datei.</translation>
    </message>
    <message>
        <source>Permissions of {schema}</source>
        <translation>Berechtigungen für {schema}</translation>
    </message>
    <message>
        <source>Save</source>
        <translation>Speichern</translation>
    </message>
    <message>
        <source>The server enforces these. The owner of the tables may always do everything.</source>
        <translation>Der Server setzt sie durch. Der Eigentümer der Tabellen darf immer alles.</translation>
    </message>
    <message>
        <source>Who may edit the live tables directly depends on their own privileges.</source>
        <translation>Wer die Live-Tabellen direkt bearbeiten darf, hängt von deren eigenen Rechten ab.</translation>
    </message>
    <message>
        <source>Reading the permissions</source>
        <translation>Die Berechtigungen werden gelesen</translation>
    </message>
    <message>
        <source>The permissions are saved.</source>
        <translation>Die Berechtigungen sind gespeichert.</translation>
    </message>
    <message>
        <source>Role</source>
        <translation>Rolle</translation>
    </message>
    <message>
        <source>Read</source>
        <translation>Lesen</translation>
    </message>
    <message>
        <source>Changes</source>
        <translation>Änderungen</translation>
    </message>
    <message>
        <source>Preparing the preview</source>
        <translation>Die Vorschau wird erstellt</translation>
    </message>
    <message>
        <source>Coming in</source>
        <translation>Eingehend</translation>
    </message>
    <message>
        <source>Conflict</source>
        <translation>Konflikt</translation>
    </message>
    <message>
        <source>Changes ({count})</source>
        <translation>Änderungen ({count})</translation>
    </message>
    <message>
        <source>Conflicts ({count})</source>
        <translation>Konflikte ({count})</translation>
    </message>
    <message>
        <source>Review conflicts</source>
        <translation>Konflikte durchsehen</translation>
    </message>
    <message>
        <source>The conflicts open in a small working copy. Nothing changes on the server until you commit it.</source>
        <translation>Die Konflikte öffnen sich in einer kleinen Arbeitskopie. Auf dem Server ändert sich nichts, bis Sie sie einchecken.</translation>
    </message>
    <message>
        <source>Preview: what will change on {branch}</source>
        <translation>Vorschau: Das wird sich in {branch} ändern</translation>
    </message>
    <message>
        <source>Preview: no feature will change on {branch}</source>
        <translation>Vorschau: In {branch} wird sich kein Objekt ändern</translation>
    </message>
    <message>
        <source>Value</source>
        <translation>Wert</translation>
    </message>
    <message>
        <source>Conditions on one link must hold for the same related feature.</source>
        <translation>Bedingungen an dieselbe Verknüpfung müssen für dasselbe verknüpfte Objekt gelten.</translation>
    </message>
    <message>
        <source>Find by related features</source>
        <translation>Über verknüpfte Objekte suchen</translation>
    </message>
    <message>
        <source>Find</source>
        <translation>Suchen</translation>
    </message>
    <message>
        <source>Where</source>
        <translation>Wenn</translation>
    </message>
    <message>
        <source>Add a condition</source>
        <translation>Bedingung hinzufügen</translation>
    </message>
    <message>
        <source>Then</source>
        <translation>Dann</translation>
    </message>
    <message>
        <source>Choose a field first.</source>
        <translation>Wählen Sie zuerst ein Feld.</translation>
    </message>
    <message>
        <source>Spatial rules</source>
        <translation>Räumliche Regeln</translation>
    </message>
    <message>
        <source>Rule</source>
        <translation>Regel</translation>
    </message>
    <message>
        <source>Tolerance</source>
        <translation>Toleranz</translation>
    </message>
    <message>
        <source>Add</source>
        <translation>Hinzufügen</translation>
    </message>
    <message>
        <source>Remove</source>
        <translation>Entfernen</translation>
    </message>
    <message>
        <source>Tolerance, in degrees</source>
        <translation>Toleranz in Grad</translation>
    </message>
    <message>
        <source>Choose a rule</source>
        <translation>Regel wählen</translation>
    </message>
    <message>
        <source>Shapes are valid</source>
        <translation>Geometrien sind gültig</translation>
    </message>
    <message>
        <source>Features do not overlap</source>
        <translation>Objekte überlappen sich nicht</translation>
    </message>
    <message>
        <source>Each lies within a feature of {other}</source>
        <translation>Jedes liegt innerhalb eines Objekts von {other}</translation>
    </message>
    <message>
        <source>Lines end on {other}</source>
        <translation>Linien enden auf {other}</translation>
    </message>
    <message>
        <source>There are unsaved edits in {layers}. They must be saved to the working copy first.</source>
        <translation>In {layers} gibt es ungespeicherte Änderungen. Sie müssen zuerst in der Arbeitskopie gespeichert werden.</translation>
    </message>
    <message>
        <source>Unsaved edits</source>
        <translation>Ungespeicherte Änderungen</translation>
    </message>
    <message>
        <source>Save and continue</source>
        <translation>Speichern und fortfahren</translation>
    </message>
    <message>
        <source>QGIS has no PostgreSQL connection yet. Add one, then open this dialog again.</source>
        <translation>QGIS hat noch keine PostgreSQL-Verbindung. Fügen Sie eine hinzu und öffnen Sie diesen Dialog dann erneut.</translation>
    </message>
    <message>
        <source>Add a connection…</source>
        <translation>Verbindung hinzufügen…</translation>
    </message>
    <message>
        <source>Connecting…</source>
        <translation>Verbindung wird aufgebaut…</translation>
    </message>
    <message>
        <source>Listing schemas</source>
        <translation>Schemata werden gelesen</translation>
    </message>
    <message>
        <source>This database has no repository yet. Historize one of its schemas first.</source>
        <translation>Diese Datenbank hat noch kein Repositorium. Historisieren Sie zuerst eines ihrer Schemata.</translation>
    </message>
    <message>
        <source>Reading the tables</source>
        <translation>Die Tabellen werden gelesen</translation>
    </message>
    <message>
        <source>These apply to all branches. Working copies take them when they update.</source>
        <translation>Diese Einstellungen gelten für alle Zweige. Arbeitskopien erhalten sie beim Aktualisieren.</translation>
    </message>
    <message>
        <source>Table settings</source>
        <translation>Tabelleneinstellungen</translation>
    </message>
    <message>
        <source>Committed editions are read-only</source>
        <translation>Eingecheckte Ausgaben sind schreibgeschützt</translation>
    </message>
    <message>
        <source>It is kept filled with the name of each feature's subtype.</source>
        <translation>Sie enthält stets den Namen des Untertyps jedes Objekts.</translation>
    </message>
    <message>
        <source>A new edition keeps the rest of the key, and takes the next number here.</source>
        <translation>Eine neue Ausgabe behält den Rest des Schlüssels und erhält hier die nächste Nummer.</translation>
    </message>
    <message>
        <source>In a new edition</source>
        <translation>In einer neuen Ausgabe</translation>
    </message>
    <message>
        <source>Type column</source>
        <translation>Typspalte</translation>
    </message>
    <message>
        <source>Version column</source>
        <translation>Versionsspalte</translation>
    </message>
    <message>
        <source>Related fields</source>
        <translation>Verknüpfte Felder</translation>
    </message>
    <message>
        <source>They tell when a feature was last edited, or by whom, and never conflict.</source>
        <translation>Sie sagen, wann oder von wem ein Objekt zuletzt bearbeitet wurde, und ergeben nie einen Konflikt.</translation>
    </message>
    <message>
        <source>Stamps</source>
        <translation>Stempel</translation>
    </message>
    <message>
        <source>It is a kind of {parent}</source>
        <translation>Ist eine Art von {parent}</translation>
    </message>
    <message>
        <source>As usual</source>
        <translation>Wie üblich</translation>
    </message>
    <message>
        <source>Clone</source>
        <translation>Klonen</translation>
    </message>
    <message>
        <source>Share</source>
        <translation>Teilen</translation>
    </message>
    <message>
        <source>Skip</source>
        <translation>Auslassen</translation>
    </message>
    <message>
        <source>As usual, a new edition clones what links to the feature, and shares what it links to.</source>
        <translation>Üblicherweise klont eine neue Ausgabe, was auf das Objekt verweist, und teilt, worauf es verweist.</translation>
    </message>
    <message>
        <source>Link to {target}</source>
        <translation>Verknüpfung mit {target}</translation>
    </message>
    <message>
        <source>None</source>
        <translation>Keine</translation>
    </message>
    <message>
        <source>Problems to correct</source>
        <translation>Zu behebende Probleme</translation>
    </message>
    <message>
        <source>Click a problem to go to its feature. Double-click or press Enter to correct it.</source>
        <translation>Ein Klick auf ein Problem führt zu seinem Objekt. Doppelklick oder Eingabetaste öffnet es zum Korrigieren.</translation>
    </message>
    <message>
        <source>This feature is deleted, or in none of the loaded layers.</source>
        <translation>Dieses Objekt ist gelöscht oder in keinem der geladenen Layer.</translation>
    </message>
    <message>
        <source>The layer is ready for editing. Change the shape where the map is marked red.</source>
        <translation>Der Layer kann bearbeitet werden. Ändern Sie die Geometrie dort, wo die Karte rot markiert ist.</translation>
    </message>
    <message>
        <source>There is no versioned feature here.</source>
        <translation>Hier liegt kein versioniertes Objekt.</translation>
    </message>
    <message>
        <source>Make a working copy to edit</source>
        <translation>Eine Arbeitskopie zum Bearbeiten anlegen</translation>
    </message>
    <message>
        <source>Bring in what others committed</source>
        <translation>Holen, was andere eingecheckt haben</translation>
    </message>
    <message>
        <source>Send your changes to the server</source>
        <translation>Ihre Änderungen an den Server senden</translation>
    </message>
    <message>
        <source>Click a feature to see its versions</source>
        <translation>Klicken Sie auf ein Objekt, um seine Versionen zu sehen</translation>
    </message>
    <message>
        <source>Manage the repository</source>
        <translation>Repositorium verwalten</translation>
    </message>
    <message>
        <source>History of the selected feature…</source>
        <translation>Historie des gewählten Objekts…</translation>
    </message>
    <message>
        <source>Check my changes</source>
        <translation>Meine Änderungen prüfen</translation>
    </message>
    <message>
        <source>Import a delivery…</source>
        <translation>Lieferung importieren…</translation>
    </message>
    <message>
        <source>New edition of the selected feature…</source>
        <translation>Neue Ausgabe des gewählten Objekts…</translation>
    </message>
    <message>
        <source>Find by related features…</source>
        <translation>Über verknüpfte Objekte suchen…</translation>
    </message>
    <message>
        <source>Columns…</source>
        <translation>Spalten…</translation>
    </message>
    <message>
        <source>Table settings…</source>
        <translation>Tabelleneinstellungen…</translation>
    </message>
    <message>
        <source>Select one feature first.</source>
        <translation>Wählen Sie zuerst genau ein Objekt.</translation>
    </message>
    <message>
        <source>Feature history…</source>
        <translation>Objekthistorie…</translation>
    </message>
    <message>
        <source>New edition…</source>
        <translation>Neue Ausgabe…</translation>
    </message>
    <message>
        <source>Historize…</source>
        <translation>Historisieren…</translation>
    </message>
    <message>
        <source>Open a working copy…</source>
        <translation>Arbeitskopie öffnen…</translation>
    </message>
    <message>
        <source>Open a repository…</source>
        <translation>Repositorium öffnen…</translation>
    </message>
    <message>
        <source>View a revision…</source>
        <translation>Revision ansehen…</translation>
    </message>
    <message>
        <source>Compare revisions…</source>
        <translation>Revisionen vergleichen…</translation>
    </message>
    <message>
        <source>New branch…</source>
        <translation>Neuer Zweig…</translation>
    </message>
    <message>
        <source>Merge branches…</source>
        <translation>Zweige zusammenführen…</translation>
    </message>
    <message>
        <source>New release…</source>
        <translation>Neue Freigabe…</translation>
    </message>
    <message>
        <source>Pack for the field…</source>
        <translation>Für den Außendienst packen…</translation>
    </message>
    <message>
        <source>Bring back from the field…</source>
        <translation>Aus dem Außendienst zurückholen…</translation>
    </message>
    <message>
        <source>Change the connection…</source>
        <translation>Verbindung ändern…</translation>
    </message>
    <message>
        <source>Help</source>
        <translation>Hilfe</translation>
    </message>
    <message>
        <source>Convert to live tables…</source>
        <translation>In Live-Tabellen umwandeln…</translation>
    </message>
    <message>
        <source>Add tables…</source>
        <translation>Tabellen hinzufügen…</translation>
    </message>
    <message>
        <source>Permissions…</source>
        <translation>Berechtigungen…</translation>
    </message>
    <message>
        <source>Archive old versions…</source>
        <translation>Alte Versionen archivieren…</translation>
    </message>
    <message>
        <source>Verify</source>
        <translation>Integrität überprüfen</translation>
    </message>
    <message>
        <source>Unhistorize…</source>
        <translation>Historisierung aufheben…</translation>
    </message>
    <message>
        <source>View on the map</source>
        <translation>Auf der Karte ansehen</translation>
    </message>
    <message>
        <source>Show its changes</source>
        <translation>Änderungen anzeigen</translation>
    </message>
    <message>
        <source>Compare with…</source>
        <translation>Vergleichen mit…</translation>
    </message>
    <message>
        <source>New branch from here…</source>
        <translation>Neuer Zweig ab hier…</translation>
    </message>
    <message>
        <source>Revert this revision…</source>
        <translation>Diese Revision zurücknehmen…</translation>
    </message>
    <message>
        <source>Restore the branch to here…</source>
        <translation>Den Zweig in diesem Stand wiederherstellen…</translation>
    </message>
    <message>
        <source>Restore the selected features to here…</source>
        <translation>Die gewählten Objekte in diesem Stand wiederherstellen…</translation>
    </message>
    <message>
        <source>Export…</source>
        <translation>Exportieren…</translation>
    </message>
    <message>
        <source>Export its changes…</source>
        <translation>Änderungen exportieren…</translation>
    </message>
    <message>
        <source>Switch my working copy to it</source>
        <translation>Mit meiner Arbeitskopie dorthin wechseln</translation>
    </message>
    <message>
        <source>Merge into…</source>
        <translation>Zusammenführen nach…</translation>
    </message>
    <message>
        <source>Lock against all edits</source>
        <translation>Für alle Änderungen sperren</translation>
    </message>
    <message>
        <source>Lock against commits</source>
        <translation>Für das Einchecken sperren</translation>
    </message>
    <message>
        <source>Unlock</source>
        <translation>Entsperren</translation>
    </message>
    <message>
        <source>Delete…</source>
        <translation>Löschen…</translation>
    </message>
    <message>
        <source>Compare {old} with {new}</source>
        <translation>{old} mit {new} vergleichen</translation>
    </message>
    <message>
        <source>Export the changes…</source>
        <translation>Änderungen exportieren…</translation>
    </message>
    <message>
        <source>{feature} (conflict)</source>
        <translation>{feature} (Konflikt)</translation>
    </message>
    <message>
        <source>Revision {rev} on {branch}, by {author} (database role {role}), {date}</source>
        <translation>Revision {rev} in {branch}, von {author} (Datenbankrolle {role}), {date}</translation>
    </message>
    <message>
        <source>the other side</source>
        <translation>die andere Seite</translation>
    </message>
    <message>
        <source>Mine</source>
        <translation>Meine</translation>
    </message>
    <message>
        <source>Theirs</source>
        <translation>Die der anderen</translation>
    </message>
    <message>
        <source>Keep {side}</source>
        <translation>{side} behalten</translation>
    </message>
    <message>
        <source>It is deleted in {one}, and kept in {other}.</source>
        <translation>Bei {one} ist es gelöscht, bei {other} bleibt es.</translation>
    </message>
    <message>
        <source>Keep one side, or click the values that you want. You can also type a result.</source>
        <translation>Behalten Sie eine Seite oder klicken Sie auf die gewünschten Werte. Sie können auch ein Ergebnis eingeben.</translation>
    </message>
    <message>
        <source>The map shows the result in green.</source>
        <translation>Die Karte zeigt das Ergebnis in Grün.</translation>
    </message>
    <message>
        <source>You are bringing {source} into {target}.</source>
        <translation>Sie übernehmen {source} in {target}.</translation>
    </message>
    <message>
        <source>Base</source>
        <translation>Ausgangsstand</translation>
    </message>
    <message>
        <source>Result</source>
        <translation>Ergebnis</translation>
    </message>
    <message>
        <source>not committed</source>
        <translation>nicht eingecheckt</translation>
    </message>
    <message>
        <source>deleted</source>
        <translation>gelöscht</translation>
    </message>
    <message>
        <source>Pick or type</source>
        <translation>Wählen oder eingeben</translation>
    </message>
    <message>
        <source>combined</source>
        <translation>kombiniert</translation>
    </message>
    <message>
        <source>you are here</source>
        <translation>Sie sind hier</translation>
    </message>
    <message>
        <source>locked</source>
        <translation>gesperrt</translation>
    </message>
    <message>
        <source>With this one</source>
        <translation>Aktionen</translation>
    </message>
    <message>
        <source>No changes yet. Edit the layers and save them, as you always do.</source>
        <translation>Noch keine Änderungen. Bearbeiten und speichern Sie die Layer wie gewohnt.</translation>
    </message>
    <message>
        <source>Discard…</source>
        <translation>Verwerfen…</translation>
    </message>
    <message>
        <source>Put the ticked features back as they were</source>
        <translation>Die angehakten Objekte auf ihren vorherigen Stand zurücksetzen</translation>
    </message>
    <message>
        <source>Edits in {layers} are listed once they are saved.</source>
        <translation>Änderungen in {layers} erscheinen hier, sobald sie gespeichert sind.</translation>
    </message>
    <message>
        <source>Resolve the conflicts first</source>
        <translation>Lösen Sie zuerst die Konflikte</translation>
    </message>
    <message>
        <source>Send the ticked changes to the server</source>
        <translation>Die angehakten Änderungen an den Server senden</translation>
    </message>
    <message>
        <source>Search</source>
        <translation>Suchen</translation>
    </message>
    <message>
        <source>Only in the map's extent</source>
        <translation>Nur in der Kartenausdehnung</translation>
    </message>
    <message>
        <source>Since</source>
        <translation>Seit</translation>
    </message>
    <message>
        <source>Until</source>
        <translation>Bis</translation>
    </message>
    <message>
        <source>2030-12-31, or yesterday</source>
        <translation>2030-12-31 oder yesterday (gestern)</translation>
    </message>
    <message>
        <source>All branches</source>
        <translation>Alle Zweige</translation>
    </message>
    <message>
        <source>All tables</source>
        <translation>Alle Tabellen</translation>
    </message>
    <message>
        <source>Nothing versioned is open</source>
        <translation>Nichts Versioniertes ist geöffnet</translation>
    </message>
    <message>
        <source>{schema} in {database}</source>
        <translation>{schema} in {database}</translation>
    </message>
    <message>
        <source>partial</source>
        <translation>Teilkopie</translation>
    </message>
    <message>
        <source>up to date</source>
        <translation>aktuell</translation>
    </message>
    <message>
        <source>This schema was historized by qgis-versioning. Geostrata can take it over.</source>
        <translation>Dieses Schema wurde mit qgis-versioning historisiert. Geostrata kann es übernehmen.</translation>
    </message>
    <message>
        <source>This schema is not versioned yet.</source>
        <translation>Dieses Schema ist noch nicht versioniert.</translation>
    </message>
    <message>
        <source>This project last worked offline in {name}, which holds {count:# pending edit|# pending edits}. Work offline again to go on with {count:it|them}.</source>
        <translation>Dieses Projekt hat zuletzt offline in {name} gearbeitet, worin {count:# ausstehende Änderung liegt|# ausstehende Änderungen liegen}. Arbeiten Sie wieder offline, um damit fortzufahren.</translation>
    </message>
    <message>
        <source>Try again</source>
        <translation>Erneut versuchen</translation>
    </message>
    <message>
        <source>The server asks for a password.</source>
        <translation>Der Server verlangt ein Passwort.</translation>
    </message>
    <message>
        <source>Offline. You can go on editing, and commit later.</source>
        <translation>Offline. Sie können weiterarbeiten und später einchecken.</translation>
    </message>
    <message>
        <source>A commit was interrupted. Commit again: nothing is sent twice.</source>
        <translation>Das Einchecken wurde unterbrochen. Checken Sie erneut ein: Nichts wird doppelt gesendet.</translation>
    </message>
    <message>
        <source>"{message}" is finished when you commit.</source>
        <translation>„{message}“ ist abgeschlossen, sobald Sie einchecken.</translation>
    </message>
    <message>
        <source>{branch} has {count:# new revision|# new revisions}.</source>
        <translation>{branch} hat {count:# neue Revision|# neue Revisionen}.</translation>
    </message>
    <message>
        <source>The project works offline, in this copy.</source>
        <translation>Das Projekt arbeitet offline, in dieser Kopie.</translation>
    </message>
    <message>
        <source>Filters</source>
        <translation>Filter</translation>
    </message>
    <message>
        <source>Time slider</source>
        <translation>Zeitregler</translation>
    </message>
    <message>
        <source>With this revision</source>
        <translation>Diese Revision</translation>
    </message>
    <message>
        <source>The history is on the server, which cannot be asked now.</source>
        <translation>Die Historie liegt auf dem Server, der gerade nicht abgefragt werden kann.</translation>
    </message>
    <message>
        <source>No revision matches.</source>
        <translation>Keine Revision passt.</translation>
    </message>
    <message>
        <source>With these revisions</source>
        <translation>Diese Revisionen</translation>
    </message>
    <message>
        <source>History</source>
        <translation>Historie</translation>
    </message>
    <message>
        <source>Branches</source>
        <translation>Zweige</translation>
    </message>
    <message>
        <source>More</source>
        <translation>Mehr</translation>
    </message>
    <message>
        <source>To begin, have the database keep the history of a schema's tables.</source>
        <translation>Lassen Sie zu Beginn die Datenbank die Historie der Tabellen eines Schemas führen.</translation>
    </message>
    <message>
        <source>To edit offline or on a branch, copy versioned tables to a file of your own.</source>
        <translation>Um offline oder auf einem Zweig zu arbeiten, kopieren Sie versionierte Tabellen in eine eigene Datei.</translation>
    </message>
    <message>
        <source>Or go on with what exists.</source>
        <translation>Oder arbeiten Sie mit Vorhandenem weiter.</translation>
    </message>
    <message>
        <source>Reading a revision</source>
        <translation>Revision wird gelesen</translation>
    </message>
    <message>
        <source>Revision {rev} edited no features.</source>
        <translation>Revision {rev} hat keine Objekte geändert.</translation>
    </message>
    <message>
        <source>Reading revision {rev}…</source>
        <translation>Revision {rev} wird gelesen…</translation>
    </message>
    <message>
        <source>Select a revision to see what it changed.</source>
        <translation>Wählen Sie eine Revision, um ihre Änderungen zu sehen.</translation>
    </message>
    <message>
        <source>Revision {rev}: {counts}.</source>
        <translation>Revision {rev}: {counts}.</translation>
    </message>
    <message>
        <source>Not committed yet: {counts}</source>
        <translation>Noch nicht eingecheckt: {counts}</translation>
    </message>
    <message>
        <source>Show in the Geostrata panel</source>
        <translation>Im Geostrata-Bedienfeld anzeigen</translation>
    </message>
    <message>
        <source>Refresh</source>
        <translation>Neu laden</translation>
    </message>
    <message>
        <source>{layer} was not saved. {reason} Your edits are still in the layer.</source>
        <translation>{layer} wurde nicht gespeichert. {reason} Ihre Änderungen sind noch im Layer.</translation>
    </message>
    <message>
        <source>The fields of {layer} are shared with everyone, so they are changed in the repository.</source>
        <translation>Die Felder von {layer} gelten für alle und werden daher im Repositorium geändert.</translation>
    </message>
    <message>
        <source>{name} is a working copy. To edit it, open it through Geostrata.</source>
        <translation>{name} ist eine Arbeitskopie. Öffnen Sie sie zum Bearbeiten über Geostrata.</translation>
    </message>
    <message>
        <source>Open it</source>
        <translation>Öffnen</translation>
    </message>
    <message>
        <source>Buffered transaction groups can lose edits of a working copy.</source>
        <translation>Gepufferte Transaktionsgruppen können Änderungen an einer Arbeitskopie verlieren.</translation>
    </message>
    <message>
        <source>They were switched off for this project.</source>
        <translation>Sie wurden für dieses Projekt ausgeschaltet.</translation>
    </message>
    <message>
        <source>Stop editing all layers, so that they can be switched off, and check that your edits were saved.</source>
        <translation>Beenden Sie die Bearbeitung aller Layer, damit sie ausgeschaltet werden können, und prüfen Sie, ob Ihre Änderungen gespeichert wurden.</translation>
    </message>
    <message>
        <source>This concerns the new feature {name}.</source>
        <translation>Das betrifft das neue Objekt {name}.</translation>
    </message>
    <message>
        <source>This concerns a new feature.</source>
        <translation>Das betrifft ein neues Objekt.</translation>
    </message>
    <message>
        <source>Drop that feature's edits</source>
        <translation>Bearbeitungen dieses Objekts verwerfen</translation>
    </message>
    <message>
        <source>Save all layers</source>
        <translation>Alle Layer speichern</translation>
    </message>
    <message>
        <source>Select it</source>
        <translation>Auswählen</translation>
    </message>
    <message>
        <source>Read all</source>
        <translation>Alles lesen</translation>
    </message>
    <message>
        <source>{name} is busy. Wait until its task has ended.</source>
        <translation>{name} ist beschäftigt. Warten Sie, bis die Aufgabe beendet ist.</translation>
    </message>
</context>
</TS>
