// What there is to play: the songs that a listener chose, that a link names, or that `ussr publish` put in the page.
import type { Remote, Source } from "../../fetching/request.ts";
import { Refusal } from "../../refusal.ts";
import { plainText } from "../../text.ts";

const MOST_SONGS = 200;

const SONG_NAME = /\.(wav|bwf|rf64|flac|m4a|mp4|mp3|opus|og[ag])$/i;

export interface Track {
    /** It stands until the song's tags give one. */
    readonly title: string;
    readonly song: Source;
    readonly sidecar: Source | undefined;
    readonly lyrics: Source | undefined;
}

export interface Album {
    readonly title: string;
    readonly tracks: readonly Track[];

    /** Whether the page's address names it. */
    readonly isLinked: boolean;
}

/** Files that a listener chose together. */
export interface Choice {
    readonly songs: readonly File[];
    readonly sidecars: readonly File[];
    readonly lyrics: readonly File[];
}

/** The list in a published page. Each file is an address. */
interface Listing {
    readonly title: string;
    readonly songs: readonly { title?: string; song: string; sidecar?: string; lyrics?: string }[];
}

const stemOf = ({ name }: Source): string => name.replace(/\.\w+$/, "");

export const namesake = (files: readonly File[], song: Source): File | undefined =>
    files.find(file => stemOf(file).toLowerCase() === stemOf(song).toLowerCase());

function albumOf(title: string, tracks: readonly Track[], isLinked: boolean): Album {
    if (tracks.length > MOST_SONGS) throw new Refusal(`That is over the player's limit of ${MOST_SONGS} songs.`);
    return { title, tracks, isLinked };
}

/** A whole folder may be chosen, with its cover and its notes. A file alone is tried whatever its name. */
export function sortOut(files: readonly File[]): Choice {
    const sorted = files.toSorted((one, other) => one.name.localeCompare(other.name, undefined, { numeric: true }));
    const named = (pattern: RegExp): File[] => sorted.filter(({ name }) => pattern.test(name));
    const songs = named(SONG_NAME).length > 0 ? named(SONG_NAME) : named(/^(?!.*\.(ussr|lrc)$)/i).slice(0, 1);
    return { songs, sidecars: named(/\.ussr$/i), lyrics: named(/\.lrc$/i) };
}

/** Among several songs, a sidecar or lyrics go with the one of the same name. */
export function chosenAlbum({ songs, sidecars, lyrics }: Choice): Album {
    return albumOf("", songs.map(song => {
        const [sidecar, words] = [sidecars, lyrics].map(files =>
            namesake(files, song) ?? (songs.length === 1 ? files.at(0) : undefined));
        return { title: plainText(stemOf(song)) || "Song", song, sidecar, lyrics: words };
    }), false);
}

function nameIn({ pathname }: URL): string {
    const name = pathname.slice(pathname.lastIndexOf("/") + 1);
    try {
        return plainText(decodeURIComponent(name));
    } catch {
        return name;
    }
}

/** A link may give a file's address or its plain name, in which # ? and % are only characters. Both are tried. */
function remoteAt(text: string, page: URL): Remote {
    const urlOf = (address: string): URL => {
        try {
            return new URL(address, page);
        } catch {
            throw new Refusal("The link's song is not a web address.");
        }
    };
    const urls = [/#/g, /[#?%]/g, /^/g].map(plain => urlOf(text.replace(plain, encodeURIComponent)));
    const [{ protocol, origin }] = urls;
    if (protocol === "file:")
        throw new Refusal("A page that was opened from disk may not fetch a file. Choose the song, or drop it here.");
    if (!/^https?:$/.test(protocol)) throw new Refusal("The link's song is not a web address.");
    return {
        name: urls.map(nameIn).find(name => name.includes(".")) ?? nameIn(urls[0]),
        urls: [...new Set(urls.map(({ href }) => href))],
        isOnOtherSite: origin !== page.origin,
    };
}

/** The songs that the address names, or else those of `published`, which is the page's own list. */
export function linkedAlbum(page: URL, published: string | undefined): Album | undefined {
    const [songs, sidecars, lyrics] = ["song", "sidecar", "lyrics"].map(key => page.searchParams.getAll(key));
    const listing: Listing = songs.some(Boolean) || !published
        ? { title: "", songs: songs.map((song, i) => ({ song, sidecar: sidecars[i], lyrics: lyrics[i] })) }
        : JSON.parse(published) as Listing;
    const tracks = listing.songs.filter(({ song }) => song).map(listed => {
        const song = remoteAt(listed.song, page);
        const [sidecar, words] = [listed.sidecar, listed.lyrics].map(text => text ? remoteAt(text, page) : undefined);
        return { title: plainText(listed.title ?? stemOf(song)) || "Song", song, sidecar, lyrics: words };
    });
    return tracks.length > 0 ? albumOf(plainText(listing.title), tracks, true) : undefined;
}
