import Link from 'next/link';
import { links } from '@/lib/client/links';
import classes from './shell.module.css';

export function Brand() {
  return (
    <Link href={links.fleet()} className={classes.brand}>
      <svg width={24} height={24} viewBox="0 0 32 32" aria-hidden="true">
        <rect width={32} height={32} rx={8} fill="#4054d6" />
        <path
          d="M6 17h5l3-8 4 14 3-6h5"
          fill="none"
          stroke="#fff"
          strokeWidth={2.5}
          strokeLinecap="round"
          strokeLinejoin="round"
        />
      </svg>
      Cachescope
    </Link>
  );
}
